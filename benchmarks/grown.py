"""Checks a project with its walls or its combinations repeated. `building.py` times this.

python benchmarks/grown.py project.toml WALLS COMBINATIONS JOBS

The sources are read once, so this shows how all that follows the reading grows.
"""

import sys
from dataclasses import replace

import detailer
from detailer.cli.summary import summary
from detailer.model.building import Forces


def beside(wall, copy, shift):
    def moved(point):
        return point[0] + shift, point[1]

    def line(each):
        return replace(each, start=moved(each.start), end=moved(each.end))

    stories = tuple(
        replace(
            story,
            legs=tuple(map(line, story.legs)),
            columns=tuple(replace(each, centre=moved(each.centre)) for each in story.columns),
            openings=tuple(map(line, story.openings)),
        )
        for story in wall.stories
    )
    return replace(wall, name=f"{wall.name}/{copy}", stories=stories) if copy else wall


def loaded(wall, times):
    """Each further set of combinations is 1% lighter, so that no two are the same."""

    def repeated(actions):
        return tuple(
            replace(
                action,
                combination=f"{action.combination}/{copy}" if copy else action.combination,
                low=Forces(*(value * (1 - copy / 100) for value in action.low)),
                high=Forces(*(value * (1 - copy / 100) for value in action.high)),
            )
            for copy in range(times)
            for action in actions
        )

    stories = (replace(s, bottom=repeated(s.bottom), top=repeated(s.top)) for s in wall.stories)
    return replace(wall, stories=tuple(stories))


def main(path, walls, combinations, jobs):
    project = detailer.load_project(path)
    own = [loaded(wall, combinations) for wall in project.walls]
    x = [p[0] for wall in own for story in wall.stories for leg in story.legs for p in leg.outline]
    width = round(max(x) - min(x), -3) + 10_000
    grown = tuple(beside(wall, copy, copy * width) for copy in range(walls) for wall in own)
    print(summary(detailer.detail(replace(project, walls=grown), jobs=jobs))[-1])


if __name__ == "__main__":
    main(sys.argv[1], *map(int, sys.argv[2:]))
