"""Seeded random books, each a chapter of pandoc's Markdown and one of Markless, that mix all the features of a page."""

import json
from collections import Counter
from dataclasses import dataclass
from random import Random

from pictures import DRAWINGS, RASTERS

WORDS: list[str] = "tide ferry harbour affluent office rope lantern quay shoal anchor mooring channel".split()
# In these templates, {w} is a word, {few} and {many} are prose, {id} is a new label and {h} the marks of a heading.
PHRASES: list[str] = [
    "*{w}*", "**{w}**", "`{w}`", "~~{w}~~", "H~2~O", "2^10^", "[{w}]{{.smallcaps}}", "[{w}]{{.mark}}", "<kbd>{w}</kbd>",
    "[{w}](https://example.org/é)", "<https://example.org/{w}>", "{w}^[{w}]", "$a_1^2 + \\sqrt{{b}}$", "{w} 😀",
    "{w}\\index{{{w}}}", "[{w} Tiếng]{{.smallcaps lang=vi}}", "[@harbin1898]", "[Überfahrt]{{lang=de}}",
    "[שלום `-v` עולם]{{lang=he}}", "[مرحبا بالعالم]{{lang=ar}}", "[پہلی کتاب]{{lang=ur}}", "[น้ำดื่ม]{{lang=th}}",
    "[「港」の*霧*]{{lang=ja}}", "<ruby>港<rt>みなと</rt></ruby>", "[हिन्दी क्षत्रिय]{{lang=hi}}", "[переправа]{{lang=ru}}",
    "[항구]{{lang=ko}}", "[λιμάνι]{{lang=el}}",
]
MARKDOWN: dict[str, str] = {
    "prose": "{many} {many}",
    "heading": "{h} {few}\n\n{many}",
    "part": "# {w} {{.part}}\n\n# {w}\n\n{many}",
    "appendix": "\\appendix\n\n# {w}\n\n{few}",
    "lists": "- {few}\n    1. {few}\n- [x] {few}\n\n(iv) {w}\n(v) {few}",
    "definitions": "{w}\n:   {few}",
    "quotation": "> {many}\n>\n> > {few}",
    "call-out": "::: {{.callout-warning}}\n{few}\n:::\n\n<details><summary>{w}</summary>\n\n{few}\n\n</details>",
    "theorem": "::: {{.theorem}}\n{few} $x > 0$\n:::",
    "verse": "| {few}\n|    {few}",
    "listing": '```{{.rust .numberLines caption="{w}"}}\nfn main() {{\n    println!("港 {w}");\n}}\n```',
    "flowchart": "```mermaid\ngraph LR\n  Quay --> |{w}| Ferry\n```",
    "sequence diagram": "```mermaid\nsequenceDiagram\n  Quay->>Ferry: {w}\n  Note over Ferry: 港\n```",
    "pie chart": '```mermaid\npie title {w}\n  "Ebb": 3\n  "Flood": 4\n```',
    "Graphviz": "```dot\ndigraph {{ quay -> {w} [label=ebb, color=red]; quay [shape=box, style=filled] }}\n```",
    "formula": "$$\\sum_{{k=1}}^n k = \\frac{{n(n+1)}}{{2}}$$ {{#eq:{id}}}\n\nSee @eq:{id}.",
    "aligned formulas": "\\begin{{align}}\na &= \\left(\\int_0^1 \\hat{{f}}\\right) \\\\\n"
    "b &= \\begin{{pmatrix}} 1 & \\mathbb{{R}} \\\\ \\color{{red}}{{x}} & \\underbrace{{x+y}}_{{\\text{{{w}}}}} "
    "\\end{{pmatrix}}\n\\end{{align}}",
    **{name: f"![{{w}}]({name}){{{{#fig:{{id}} width=50%}}}}\n\nSee @fig:{{id}}." for name in [*DRAWINGS, *RASTERS]},
    "float": '<img src="{picture}" alt="A view" align="right" width="70">\n\n{many}',
    "picture in a line": "{few} [![A view]({picture}){{height=1em}}](https://example.org) {few}",
    "table": "| Day | Tide |\n|-|-|\n| {few} | |\n\n: {w} {{#tbl:{id}}}\n\nSee @tbl:{id}.",
    "long table": "| Day | Tide |\n|-|-:|\n" + "| {w} | 4.2 |\n" * 60,
    "grid table": "+-------+-------+\n| Day   | Tide  |\n+=======+=======+\n| - ebb | $x^2$ |\n+-------+-------+\n"
    "| both columns  |\n+---------------+",
    "table with spans": "{spans}",
    "nested notes": "{few}[^{id}]\n\n[^{id}]: {few}[^{id}b]\n\n    {h} Late\n\n[^{id}b]: # Early",
    "long note": "{few}[^{id}] and again[^{id}]\n\n[^{id}]: {many}\n\n    - {many}\n\n    $$x = 1$$",
    "citations": "As @harbin1898 [p. 4] says, {few} [see @reuss1974; @harbin1898].",
    "index": "{w}\\index{{tides!{w}}} {w}\\index{{{w}|see{{tides}}}} \\index{{{id}|(}}{many}\\index{{{id}|)}}",
    "language": "::: {{lang=ar}}\nتعبر العبّارة النهر كل صباح.\n:::\n\n::: {{lang=zh}}\n渡船每天早上过河。\n:::",
    "lists of figures": "\\listoffigures\n\n\\listoftables",
    "turned page": "<!-- messpress: landscape -->\n\n{many}\n\n<!-- messpress: portrait -->",
    "columns": "<!-- messpress: columns 2 -->\n\n{many}\n\n<!-- messpress: columns 1 -->",
    "scene break": "{few}\n\n* * *\n\n{few}",
    "page break": "\\newpage",
}
MARKLESS: dict[str, str] = {
    "spoiler": "The ''{w} {w}''(spoiler) and the ''{w}''(color red, size 1.5em).",
    "page reference": "## {id}\nSee ''page''(#{id}, page) for the ''{w}''(index) and __{w}__''.''(cite reuss1974)",
    "source of a quotation": "~ {w}\n| //{w}// {w}",
    "aligned block": ">< {w} {w}\n\n|> {w}",
    "floating listing": "[ source references.bib, float left, width 50%, end 3, caption {w} ]\n" + "{w} " * 40,
    "linked figure": "[ image {picture}, width 40%, description A view, caption {w}, link https://example.org ]",
}
FEATURES: list[str] = [*MARKDOWN, *MARKLESS]
SETTINGS: dict[str, list[str]] = {
    "theme": ["article", "book", "manual", "novel", "thesis"],
    "columns": ["1", "1", "2"],
    "notes": ["foot", "foot", "chapter-end", "book-end", "margin"],
    "figure-placement": ["auto", "here", "top", "bottom"],
    "toc": ["true", "false"],
    "numbering": ["true", "false"],
    "drop-cap": ["0", "3"],
    "language": ["en", "en", "pl", "fr", "he", "ja"],
    "citation-style": ["chicago-author-date", "ieee", "apa", "chicago-notes"],
}
# One book in four has each of these.
RARE_SETTINGS: dict[str, str] = {
    "cover": "photo.jpg",
    "page-color": "ivory",
    "link-notes": "true",
    "crop-marks": "true",
    "print-profile": "press.icc",
    "abstract": "A short account.",
    "epigraph": "Time and tide.",
    "author": "Ada Orrin",
}
# A book has so many features in their turn, so that a few books have them all, and as many again by chance.
DEALT: int = 7


@dataclass(frozen=True)
class Book:
    files: dict[str, str]
    features: list[str]


class Writer:
    """Fills the fields of a template."""

    def __init__(self, dice: Random, label: str) -> None:
        self.dice, self.label = dice, label

    def __getitem__(self, field: str) -> str:
        match field:
            case "w":
                return self.dice.choice(WORDS)
            case "few" | "many":
                return " ".join(self.phrase() for _ in range(4 if field == "few" else 45))
            case "id":
                return self.label
            case "h":
                return "#" * self.dice.randint(1, 5)
            case "picture":
                return self.dice.choice([*DRAWINGS, *RASTERS])
            case "spans":
                return "<table>" + "".join(self.row(tag) for tag in ["th", "td", "td", "td"]) + "</table>"
        raise KeyError(field)

    def phrase(self) -> str:
        return (self.dice.choice(PHRASES) if self.dice.random() < 0.08 else "{w}").format_map(self)

    def row(self, tag: str) -> str:
        choices = ["", "", "", ' rowspan="2"', ' colspan="2"', ' rowspan="3" colspan="2"']
        spans = self.dice.choices(choices, k=self.dice.randint(1, 4))
        return "<tr>" + "".join(f"<{tag}{span}>{self['w']}</{tag}>" for span in spans) + "</tr>"


def book(seed: int) -> Book:
    dice = Random(seed)
    features = [FEATURES[(seed * DEALT + turn) % len(FEATURES)] for turn in range(DEALT)]
    features += dice.choices(FEATURES, k=DEALT)
    dice.shuffle(features)

    def chapter(templates: dict[str, str]) -> str:
        own = [(index, templates[name]) for index, name in enumerate(features) if name in templates]
        return "".join(template.format_map(Writer(dice, f"b{index}")) + "\n\n" for index, template in own)

    settings = {key: dice.choice(values) for key, values in SETTINGS.items()}
    settings |= {key: value for key, value in RARE_SETTINGS.items() if dice.random() < 0.25}
    settings |= {"markdown": "pandoc", "bibliography": "references.bib"}
    name = f"seed-{seed}"
    config = {**settings, "inputs": [f"{name}.md", f"{name}.mess"]}
    files = {
        f"{name}.toml": "".join(f"{key} = {json.dumps(value)}\n" for key, value in config.items()),
        f"{name}.md": chapter(MARKDOWN),
        f"{name}.mess": "# The far bank\nThe end.\n\n" + chapter(MARKLESS) + "! raw pdf index\n",
    }
    return Book(files, features)


def rarest(books: list[Book]) -> tuple[str, int]:
    """The feature that the fewest books have, and how many have it."""
    counts = Counter(feature for one in books for feature in set(one.features))
    return min(((feature, counts[feature]) for feature in FEATURES), key=lambda pair: pair[1])
