"""What the review says. It reports differences, and accuses no one."""

from collections.abc import Sequence

import numpy as np

from hwy_eia.review.comparison import Comparison, Explanation
from hwy_eia.review.spans import VALUE
from hwy_eia.review.verdicts import Change
from hwy_eia.standards.arrays import rounded
from hwy_eia.text import Text, first_places, joined, listed

MOST_NAMED = 3
UNEXPLAINED = Text("未能解释", "unexplained")
EITHER = Text("；或", "; or ")
FIRST_STAGE = Text("差异始于", "Differences begin at")
VERDICTS = Text("达标结论", "Verdicts")
INCONSISTENT = Text("与本表其他数值的叠加或相减结果不符", "it does not follow from the figures printed beside it")
OUT_OF_STEP = Text(
    "未说明的输入不应随年份、时段变化，而任何取值都不能与该点的各数值同时相符",
    "an omitted input cannot differ by year or period, and no one value of it suits this point's figures",
)
_STOP = Text("。", ". ")


def sentences(parts: Sequence[Text]) -> Text:
    return joined(_STOP, parts) + Text("。", ".")


def explained(explanations: Sequence[Explanation]) -> Text:
    return joined(EITHER, [each.words for each in explanations]) if explanations else UNEXPLAINED


def caveat(change: Change) -> Text:
    if change.rests_on_screening:
        return Text(
            "须有至少 {:.1f} dB 的遮挡等附加衰减才能达标，而报告未说明；不计为差异，请编制单位补充依据",
            "it complies only with at least {:.1f} dB of screening or other loss that the report does not state; "
            "no finding, but ask for the grounds",
        ).format(change.needs)
    if not change.flagged:
        return Text("不计为差异：取决于报告未说明的输入", "no finding: it turns on inputs that the report omits")
    if change.firm:
        return Text("取整和未说明的输入都不影响此结论", "rounding and omitted inputs do not alter this")
    return Text("取整或未说明的输入可能改变此结论", "rounding or omitted inputs could alter this")


def change_line(change: Change) -> Text:
    turn = Text("由达标变为超标", "changes from compliant to exceeding")
    if not change.now_exceeds:
        turn = Text("由超标变为达标", "changes from exceeding to compliant")
    words = Text(
        "{} {}：{}，报告 {}，复算 {}，标准值 {:g} {}；{}", "{} {}: {}, printed {}, recomputed {}, limit {:g} {}; {}"
    )
    digits, unit = change.limits.digits, change.stage.term.unit
    levels = (f"{rounded(level, digits):.{digits}f}" for level in (change.printed, change.recomputed))
    return words.format(change.figure.subject, turn, change.when, *levels, change.limit, unit, caveat(change))


def verdict_line(changes: Sequence[Change] | None) -> Text:
    if changes is None:
        return Text("未核对：没有填报告的保护目标预测结果。", "Not checked: no levels at receptors were entered.")
    flagged = sum(change.flagged for change in changes)
    parts = [Text("{} 处改变", "{} changed").format(flagged) if flagged else Text("没有改变", "None changed")]
    if resting := sum(change.rests_on_screening for change in changes):
        words = Text("{} 处的达标结论依赖报告未说明的遮挡", "{} resting on screening that the report does not state")
        parts = [
            words.format(resting),
            *([Text("另有 {} 处改变", "{} more changed").format(flagged)] if flagged else []),
        ]
    if open_ended := len(changes) - flagged - resting:
        words = Text("另有 {} 处取决于报告未说明的输入", "{} more turn on inputs that the report omits")
        parts.append(words.format(open_ended))
    return sentences(parts)


def first_stage_line(comparisons: Sequence[Comparison]) -> Text:
    differing = [each for each in comparisons if each.differs.any()]
    if not differing:
        return Text("没有发现差异。", "No difference was found.")
    first, *later = (each.stage.name for each in differing if each.arises.any())
    also = [Text("另有差异产生于：{}", "More arise at: {}").format(listed(later))] if later else []
    return sentences([first, *also])


def stage_line(comparison: Comparison) -> Text:
    compared, differing = int(comparison.compared.sum()), int(comparison.differs.sum())
    in_range = compared - differing - int(comparison.close.sum())
    parts = []
    if differing:
        parts = [_extent(comparison), _origin(comparison), *_contradictions(comparison), *_explanations(comparison)]
    elif compared:
        parts = [Text("{} 个数值均无差异", "No difference in {} values").format(compared)]
    if in_range:
        words = Text("{} 个数值只在未说明输入的合理范围内相符", "{} agree only within the range of the omitted inputs")
        parts.append(words.format(in_range))
    if skipped := len(comparison.figures) - compared:
        reason = comparison.stage.unchecked or Text("没有复算值", "there is no recomputed value")
        parts.append(Text("{} 个数值未比较：{}", "{} not compared: {}").format(skipped, reason))
    return sentences(parts)


def _extent(comparison: Comparison) -> Text:
    gaps = (comparison.figures.value - comparison.rounding[VALUE])[comparison.differs]
    digits = max(min(comparison.stage.term.digits or 0, 1), 1 - int(np.floor(np.log10(np.abs(gaps).max() + 1e-12))))
    low, high = (f"{gap:+.{digits}f}" for gap in (gaps.min(), gaps.max()))
    extent = Text(low, low) if low == high else Text("{}～{}", "{} to {}").format(low, high)
    words = Text(
        "{1} 个数值中 {0} 个有差异，报告值减复算值为 {2} {3}",
        "{} of {} values differ; printed less recomputed is {} {}",
    )
    return words.format(len(gaps), int(comparison.compared.sum()), extent, comparison.stage.term.unit)


def _origin(comparison: Comparison) -> Text:
    arising, differing = int(comparison.arises.sum()), int(comparison.differs.sum())
    if arising == differing:
        return Text("差异产生于本环节", "The difference arises at this stage")
    if not arising:
        return Text(
            "差异来自前序环节，本表与报告前文各表相符",
            "It is carried over: they follow from the report's own earlier tables",
        )
    words = Text(
        "其中 {} 个产生于本环节，其余与报告前文的数据相符",
        "This stage accounts for {}, and the rest follow from the report's own earlier figures",
    )
    return words.format(arising)


def _contradictions(comparison: Comparison) -> list[Text]:
    """Where the table is at odds with itself."""
    parts = []
    for rows, words in (
        (comparison.inconsistent, INCONSISTENT),
        (comparison.out_of_step & comparison.arises, OUT_OF_STEP),
    ):
        if rows.any():
            subjects = first_places(list(dict.fromkeys(comparison.figures.subject[rows])), MOST_NAMED)
            where = Text("{}的 {} 个数值：", "{} ({} of the values): ").format(subjects, int(rows.sum()))
            parts.append(where + words)
    return parts


def _explanations(comparison: Comparison) -> list[Text]:
    subjects: dict[Text, list[str]] = {}
    unexplained = set(
        comparison.figures.subject[comparison.arises & ~comparison.inconsistent & ~comparison.out_of_step]
    )
    for subject, explanations in comparison.explanations.items():
        if explanations or subject in unexplained:
            subjects.setdefault(explained(explanations), []).append(subject)
    parts = []
    for words, names in list(subjects.items())[:MOST_NAMED]:
        said = Text("未能解释：常见的几种原因都不相符", "It is unexplained: none of the usual causes fits")
        if words != UNEXPLAINED:
            said = Text("与以下做法相符：{}", "It would follow from {}").format(words)
        parts.append(
            said if len(subjects) == 1 else said + Text("（{}）", " ({})").format(first_places(names, MOST_NAMED))
        )
    if len(subjects) > MOST_NAMED:
        parts.append(Text("其余见“{}”表", 'For the rest, see "{}"').format(comparison.stage.sheet))
    return parts
