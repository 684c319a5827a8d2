"""Each column accounted for: used, harmless, or a question to the user."""

from collections.abc import Iterator, Mapping, Sequence

from xlcutstock.model.account import Column, Role
from xlcutstock.model.errors import Fault
from xlcutstock.reading.columns import guesses
from xlcutstock.reading.columns.facts import Facts, shown
from xlcutstock.reading.columns.harmless import why_harmless
from xlcutstock.reading.columns.layout import Answer, Layout
from xlcutstock.reading.headers import LENGTHS, Term
from xlcutstock.reading.notes import Notes

Materials = Mapping[int, str]  # of each row that was read as an order
Pair = tuple[str, str]
Mixed = dict[Facts, Pair]  # columns in doubt, each with two of its values that would share a bar

_SHOWN_VALUES = 3
_LONGEST_VALUE = 30
_MOST_DESCRIBED = 6  # columns in one question. Its answers name them all
_MOST_OTHER_ANSWERS = 3
_MOST_SETS = 50


def account_for(read: Sequence[tuple[Layout, Materials]], notes: Notes) -> None:
    """Pieces of several tables share bars too, so their columns are compared by header."""
    first_seen: dict[Pair, str] = {}
    questions: dict[str, Fault] = {}  # by their cures, which tables of one shape share
    for layout, materials in read:
        mixed = _mixed(layout, materials, first_seen) if materials else {}
        if mixed:
            _doubt_sharing(layout, mixed)
        for question in _questions(layout, notes):
            questions.setdefault(question.cure, question)
        notes.warnings += (f"{a.cause} {layout.cure(a.answers, notes)}" for a in layout.asides)
        notes.columns += _described(layout, mixed)
    notes.questions += questions.values()
    notes.warnings += guesses.told([layout for layout, materials in read if materials])


def _mixed(layout: Layout, materials: Materials, first_seen: dict[Pair, str]) -> Mixed:
    mixed = {}
    for facts in filter(lambda facts: _is_unsettled(layout, facts), layout.facts.values()):
        pair = _differing(layout, facts.index, materials, first_seen)
        why = why_harmless(layout, facts) if pair else "it is the same for pieces that share a bar"
        if why:
            layout.why.setdefault(facts.index, why)
        elif pair:
            mixed[facts] = pair
    return mixed


def _is_unsettled(layout: Layout, facts: Facts) -> bool:
    """Whether it is an unused column, or a label that may be more than that."""
    table, chosen, column = layout.table, layout.chosen, facts.index
    is_in_doubt = any(column in doubt.columns for doubt in layout.doubts)
    if is_in_doubt or chosen.setting.get(Role.MATERIAL) == () or not table.sample(column):
        return False
    if layout.role_of(column) is Role.LABEL:
        is_fixed = table.is_range and table.header is None
        return not (is_fixed or Role.LABEL in chosen.setting or column in chosen.on_sheet(table))
    return column not in layout.why and not _is_overruled(layout, facts)


def _is_overruled(layout: Layout, facts: Facts) -> bool:
    """The user has named other columns for the role that this one's header would give it."""
    picked = {choice.role for choice in layout.chosen.on_sheet(layout.table).values()}
    settled = {*layout.chosen.setting, *(picked - {Role.MATERIAL})}
    roles = settled & {Role.LENGTH, Role.QUANTITY, Role.MATERIAL, Role.MAX_QUANTITY}
    is_plain = (facts.meaning.exact or facts.meaning.any(*LENGTHS)) and not facts.meaning.any(
        Term.WIDTH, Term.SIZE
    )
    return is_plain and any(map(facts.may_head, roles))


def _differing(
    layout: Layout, column: int, materials: Materials, first_seen: dict[Pair, str]
) -> Pair | None:
    """Two of its values that would be cut from one bar."""
    key = layout.table.title(column).casefold() or layout.table.letter(column)
    for row, material in materials.items():
        text = shown(layout.cell(row, column))
        first = first_seen.setdefault((key, material), text)
        if text != first and text.casefold() != first.casefold():
            return first, text
    return None


def _doubt_sharing(layout: Layout, mixed: Mixed) -> None:
    """One question for all such columns: a warning on each would soon not be read."""
    told = [
        f"{layout.named(f)}, such as {_quoted(a)} and {_quoted(b)}" for f, (a, b) in mixed.items()
    ]
    if len(told) > _MOST_DESCRIBED:
        told[_MOST_DESCRIBED:] = [f"{len(told) - _MOST_DESCRIBED} more columns"]
    columns = tuple(facts.index for facts in mixed)
    layout.doubt(
        mixed,
        f"Pieces that differ in {', or in '.join(told)}, are planned on the same bars.",
        Answer(
            "If they need different stock",
            {Role.MATERIAL: (*layout.columns.get(Role.MATERIAL, ()), *columns)},
        ),
        Answer("If they may share a bar", {Role.IGNORE: columns}),
        *list(_other_answers(layout, mixed))[:_MOST_OTHER_ANSWERS],
    )


def _other_answers(layout: Layout, mixed: Mixed) -> Iterator[Answer]:
    """Numbers that are not used may be the true lengths or quantities."""
    for facts in (facts for facts in mixed if facts.holds_numbers and not facts.is_code):
        if facts.meaning.any(Term.APART) or (facts.meaning.any(Term.WIDTH) and not layout.is_slit):
            continue
        is_alike = facts.typical > layout.length.typical / 2 and (
            facts.is_unknown or not layout.is_sure
        )
        if (is_alike or facts.may_head(Role.LENGTH)) and layout.fits_stock(facts):
            yield layout.if_it_holds(Role.LENGTH, facts)
        elif facts.is_whole and (
            facts.may_head(Role.QUANTITY) or facts.meaning.any(Term.TOTAL) or not layout.is_sure
        ):
            yield layout.if_it_holds(Role.QUANTITY, facts)
        elif facts.is_whole and facts.typical < _MOST_SETS and not facts.meaning.any(Term.WEIGHT):
            yield Answer(
                f"To multiply the quantities by {layout.named(facts)}", {Role.SETS: (facts.index,)}
            )


def _questions(layout: Layout, notes: Notes) -> Iterator[Fault]:
    sheet = "" if layout.table.is_range else " Or choose on the sheet Cut Columns."
    for (column, *_), cause, answers in layout.doubts:
        cure = layout.cure(answers, notes) + sheet
        yield Fault(cause, cure, layout.table.place_of(column), offers_columns=True)


def _described(layout: Layout, mixed: Mixed) -> Iterator[Column]:
    table, choices = layout.table, layout.chosen.on_sheet(layout.table)
    causes = {column: doubt.cause for doubt in layout.doubts for column in doubt.columns}
    causes |= {facts.index: "it differs between pieces that share a bar" for facts in mixed}
    for column, facts in layout.facts.items():
        values = tuple(dict.fromkeys(filter(None, (*mixed.get(facts, ()), *facts.distinct))))
        why = causes.get(column) or layout.why.get(column)
        if values or table.title(column):
            yield Column(
                table.letter(column),
                table.title(column),
                values[:_SHOWN_VALUES],
                why or ("nothing has given it a use" if values else "it is empty"),
                layout.role_of(column),
                asked=column in causes,
                chosen=choices[column].role if column in choices else None,
            )


def _quoted(text: str) -> str:
    short = text if len(text) <= _LONGEST_VALUE else text[: _LONGEST_VALUE - 1] + "…"
    return repr(short) if text else "a blank"
