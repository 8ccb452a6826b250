"""The book from cover to checklist."""

from __future__ import annotations

from detailer.book.analysis import analysis_chapter
from detailer.book.basis import basis_chapter, product
from detailer.book.checklist import checklist_chapter
from detailer.book.families import FIRST_MEMBER_CHAPTER, families
from detailer.book.members import member_chapters
from detailer.book.selection import arranged, select
from detailer.book.shell import document_bytes
from detailer.book.summary import summary_chapter
from detailer.book.words import Words, label, printable
from detailer.model.binding import CALCULATIONS, LOGO, BookFiles
from detailer.model.members import Result
from detailer.model.messages import Language
from detailer.schedule.dates import printed_date


def _shell_fields(say: Words, result: Result, files: BookFiles) -> dict[str, object]:
    title = result.project.title
    facts = {key: label(getattr(title, key)) for key in type(title).model_fields if key != "name"}
    facts["date"] = label(say.digits(printed_date(say.language, title.date)))
    facts["code"] = say(f"code.{result.project.basis.code}")
    kinds = dict.fromkeys(say(f"kind.{member.kind}.chapter") for member in result.members)
    issue = [f"{say(f'cover.{key}')}: {facts[key]}" for key in ("revision", "date") if facts[key]]
    return {
        **facts,
        "product": label(product()),
        "logo": LOGO if files.logo else "",
        "calculations": CALCULATIONS,
        "title": say("title"),
        "subject": say.all_of(kinds),
        "project": label(title.name),
        "warning": say("warning") if result.fails else "",
        "stop": say("stop") if result.fails else "",
        "facts": [(say(f"cover.{key}"), value) for key, value in facts.items()],
        "stamp": say("cover.stamp"),
        "running_title": " – ".join(filter(None, (say("title"), label(title.name)))),
        "issue": "  |  ".join([*issue, label(product())]),
        "page": say("page"),
        "of": say("of"),
    }


def book_bytes(result: Result, language: Language) -> bytes:
    """The calculation book as a .docx file. The same result gives the same bytes."""
    basis, title = result.project.basis, result.project.title
    binding = basis.office.book
    say = Words(language, binding.digits)
    groups = arranged(families(result.members), binding.working)
    selection = select(groups, binding.working)
    last = groups[-1].number[0] + 1 if groups else FIRST_MEMBER_CHAPTER
    blocks = [
        *summary_chapter(say, groups, result),
        *basis_chapter(say, result),
        *member_chapters(say, groups, selection, result.project),
        *analysis_chapter(say, last, result),
        *checklist_chapter(say, last, groups, selection, result),
    ]
    properties = {
        "title": say("title"),
        "subject": printable(title.name),
        "author": printable(title.engineer),
        "language": language,
    }
    files = result.project.book_files
    return document_bytes(say, _shell_fields(say, result, files), properties, blocks, files)
