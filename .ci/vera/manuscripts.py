"""Seeded random manuscripts, in pandoc's Markdown, that mix the features which bear on tags, fonts and colour."""

from random import Random

WORDS: list[str] = "tide ferry harbour affluent office rope lantern quay shoal anchor mooring channel".split()
PHRASES: list[str] = [
    "*{}*", "**{}**", "`{}`", "[{}]{{.smallcaps}}", "[{}]{{.mark}}", "[{}](https://example.org/é)", "{}^[{}]",
    "{} $a_1^2 + \\sqrt{{b}}$", "{} \\index{{{}}}", "<kbd>{}</kbd>", "[{} Tiếng]{{.smallcaps lang=vi}}", "{} 😀",
    "[שלום `-v` עולם]{{lang=he}}", "[مرحبا بالعالم]{{lang=ar}}", "[پہلی کتاب]{{lang=ur}}", "[น้ำดื่ม]{{lang=th}}",
    "[「港」の*霧*]{{lang=ja}}", "<ruby>港<rt>みなと</rt></ruby>", "[हिन्दी क्षत्रिय]{{lang=hi}}",
]
SETTINGS: dict[str, list[str]] = {
    "theme": ["article", "book", "manual", "novel", "thesis"],
    "columns": ["1", "1", "2"],
    "notes": ["foot", "foot", "chapter-end", "book-end", "margin"],
    "figure-placement": ["auto", "here", "top"],
    "toc": ["true", "false"],
    "drop-cap": ["0", "3"],
    "language": ["en", "en", "pl", "fr", "he", "ja"],
}


def prose(dice: Random, count: int) -> str:
    def phrase() -> str:
        shape = dice.choice(PHRASES) if dice.random() < 0.08 else "{}"
        return shape.format(dice.choice(WORDS), dice.choice(WORDS))

    return " ".join(phrase() for _ in range(count))


def spanning_table(dice: Random) -> str:
    def cell(tag: str) -> str:
        span = dice.choice(["", "", "", ' rowspan="2"', ' colspan="2"', ' rowspan="3" colspan="2"'])
        return f"<{tag}{span}>{dice.choice(WORDS)}</{tag}>"

    rows = ["".join(cell(tag) for _ in range(dice.randint(1, 4))) for tag in ["th", "td", "td", "td"]]
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"


def block(dice: Random, name: str) -> str:
    few, picture = prose(dice, 4), dice.choice(["chart.svg", "lighthouse.svg", "harbour.png", "effects.svg"])
    heading = "#" * dice.randint(1, 5)
    return dice.choice([
        prose(dice, 90),
        prose(dice, 30),
        f"{heading} {few}",
        f"- {few}\n    1. {few}\n- [x] {few}",
        f"> {prose(dice, 20)}",
        f"::: {{.callout-warning}}\n{few}\n:::",
        f"{dice.choice(WORDS)}\n:   {few}",
        f"| {few}\n|    {few}",
        '```{.rust .numberLines}\nfn main() {\n    println!("港 tide");\n}\n```',
        "```mermaid\ngraph LR\n  Quay --> Ferry\n```",
        "```dot\ndigraph { quay -> ferry }\n```",
        "$$\\sum_{k=1}^n k = \\frac{n(n+1)}{2}$$",
        f"![{dice.choice(WORDS)}]({picture}){{#fig:{name} width=60%}}\n\nSee @fig:{name}.",
        f'<img src="{picture}" alt="A view" align="right" width="90">\n\n{prose(dice, 50)}',
        f"| Day | Tide |\n|-|-|\n| {few} | |\n\n: {dice.choice(WORDS)}",
        spanning_table(dice),
        f"{few}[^{name}]\n\n[^{name}]: {few}[^{name}b]\n\n    {heading} Late\n\n[^{name}b]: # Early",
        "* * *",
        "\\newpage",
    ])


def manuscript(seed: int) -> str:
    dice = Random(seed)
    settings = "".join(f"{key}: {dice.choice(values)}\n" for key, values in SETTINGS.items())
    blocks = [block(dice, f"b{index}") for index in range(14)]
    return f"---\nmarkdown: pandoc\n{settings}---\n\n" + "\n\n".join(blocks) + "\n\n\\printindex\n"
