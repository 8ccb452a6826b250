import re
from dataclasses import fields
from string import Formatter
from typing import Literal, get_args, get_origin

import pytest
from pydantic import BaseModel

from detailer.book.basis import settings_tables
from detailer.codes.editions import Edition
from detailer.formula import CLAUSES
from detailer.model.messages import catalogue
from tests.book import made_up


def blanks(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name is not None}


def test_both_languages_have_the_same_keys_and_fields():
    english, persian = ({k: blanks(v) for k, v in catalogue(each).items()} for each in ("en", "fa"))
    assert english == persian


def test_persian_is_written_with_persian_letters():
    assert [key for key, text in catalogue("fa").items() if re.search("[يك٠-٩]", text)] == []


@pytest.mark.parametrize(
    ("avoided", "term"),
    [
        ("طول مهاری", "طول گیرایی"),
        ("المان مرزی", "جزء مرزی"),
        ("تیر کوپله", "تیر همبند"),
        ("دیوارپایه", "دیوار پایه"),
        ("کوپلر", "وصله مکانیکی"),
        ("میلگردگذاری", "آرماتورگذاری"),
        ("تشدیدیافته", "تشدیدشده"),
        ("عمق شالوده", "ضخامت شالوده"),
        ("بار محوری", "نیروی محوری"),
        ("میلگردهای قطری", "آرماتورهای قطری"),
        ("سفره", "شبکه"),
        ("بازپخش", "بازتوزیع"),
        ("برش طراحی", "برش طرح"),
    ],
)
def test_one_thing_has_one_persian_term(avoided, term):
    texts = catalogue("fa")
    assert any(term in text for text in texts.values())
    assert [key for key, text in texts.items() if avoided in text] == []


def test_every_clause_and_constant_has_a_title():
    wanted = {f"clause.{name}" for name in CLAUSES}
    wanted |= {f"book.constant.{field.name}" for field in fields(Edition) if field.name != "code"}
    assert wanted - set(catalogue("en")) == set()


def test_every_setting_and_each_of_its_choices_is_described():
    wanted = set()
    for table, settings in settings_tables(made_up.result().project.basis).items():
        for name, field in type(settings).model_fields.items():
            if isinstance(field.default, BaseModel):
                continue
            wanted.add(f"book.setting.{table}.{name}")
            choices = get_args(field.annotation) if get_origin(field.annotation) is Literal else ()
            wanted |= {f"book.choice.{name}.{choice}" for choice in choices if choice.islower()}
    assert len(wanted) > 20
    assert wanted - set(catalogue("en")) == set()
