//! What the common commands of LaTeX mean.

use unicode_normalization::UnicodeNormalization;

use crate::document::{Command, Script, Style};

pub(super) type Change = fn(&mut Style);

/// Commands that only tune LaTeX's spacing, sizes and counters. A theme decides those here.
const TUNING: &str = "addcontentsline addtocontents addtocounter begingroup bigbreak bigskip centering chaptermark \
    doublespacing endgroup enlargethispage FloatBarrier flushbottom footnotesize frenchspacing fussy hfill hline hspace \
    huge Huge hypersetup hyphenation indent large Large LARGE leavevmode linespread makeindex maketitle markboth markright \
    medbreak medskip midrule bottomrule toprule cline cmidrule needspace Needspace newgeometry noindent nolinebreak \
    nopagebreak normalfont normalsize null onehalfspacing pagenumbering pagestyle par phantomsection protect raggedbottom \
    raggedleft raggedright relax restoregeometry rmfamily scriptsize setcounter setlength setstretch singlespacing sloppy \
    small smallbreak smallskip thispagestyle tiny usepackage bibliographystyle captionsetup vfill vspace";

pub(super) fn only_tunes(name: &str) -> bool {
    TUNING.split_ascii_whitespace().any(|known| known == name)
}

/// Whether a command is taken for TeX in every dialect.
pub(super) fn is_never_prose(name: &str) -> bool {
    let others =
        ["begin", "end", "index", "eqref", "part", "noindent", "vspace", "vfill", "bigskip", "medskip", "smallskip"];
    layout_command(name).is_some() || others.contains(&name)
}

pub(super) fn layout_command(name: &str) -> Option<Command> {
    Some(match name {
        "newpage" | "pagebreak" | "clearpage" => Command::PageBreak,
        "cleardoublepage" => Command::Recto,
        "tableofcontents" => Command::Contents,
        "listoffigures" => Command::ListOfFigures,
        "listoftables" => Command::ListOfTables,
        "frontmatter" => Command::FrontMatter,
        "mainmatter" => Command::MainMatter,
        "backmatter" => Command::BackMatter,
        "appendix" => Command::Appendix,
        "printindex" => Command::Index,
        "printbibliography" => Command::Bibliography,
        "theendnotes" | "printendnotes" => Command::Notes,
        "blandscape" => Command::Landscape,
        "elandscape" => Command::Portrait,
        "onecolumn" => Command::Columns(1),
        "twocolumn" => Command::Columns(2),
        _ => return None,
    })
}

pub(super) fn heading_level(name: &str) -> Option<usize> {
    ["part", "chapter", "section", "subsection", "subsubsection", "paragraph"].iter().position(|known| *known == name)
}

/// The style that a command gives its argument.
pub(super) fn style(name: &str) -> Option<Change> {
    Some(match name {
        "textbf" => |style| style.bold = true,
        "emph" | "textit" | "textsl" => |style| style.italic = true,
        "texttt" => |style| style.code = true,
        "textsc" => |style| style.small_caps = true,
        "underline" | "uline" => |style| style.underline = true,
        "sout" => |style| style.strike = true,
        "textsuperscript" => |style| style.script = Some(Script::Super),
        "textsubscript" => |style| style.script = Some(Script::Sub),
        "mbox" | "text" | "textnormal" | "textrm" | "textsf" | "textup" | "centerline" => |_| {},
        _ => return None,
    })
}

/// The style that a command gives the rest of its group.
pub(super) fn declaration(name: &str) -> Option<Change> {
    match name {
        "bf" | "bfseries" => style("textbf"),
        "em" | "it" | "itshape" | "slshape" => style("emph"),
        "tt" | "ttfamily" => style("texttt"),
        "sc" | "scshape" => style("textsc"),
        _ => None,
    }
}

pub(super) fn symbol(name: &str) -> Option<&'static str> {
    Some(match name {
        "LaTeX" => "LaTeX",
        "TeX" => "TeX",
        "BibTeX" => "BibTeX",
        "XeLaTeX" => "XeLaTeX",
        "dots" | "ldots" | "textellipsis" => "…",
        "textendash" => "–",
        "textemdash" => "—",
        "textbackslash" => "\\",
        "textdegree" => "°",
        "copyright" | "textcopyright" => "©",
        "textregistered" => "®",
        "texttrademark" => "™",
        "pounds" => "£",
        "euro" => "€",
        "S" => "§",
        "P" => "¶",
        "dag" => "†",
        "ss" => "ß",
        "quad" => "\u{2003}",
        "qquad" => "\u{2003}\u{2003}",
        _ => return None,
    })
}

/// What a backslash makes of the punctuation that starts `text`, and the rest.
pub(super) fn escaped(text: &str) -> (String, &str) {
    const ACCENTS: [(char, char); 5] =
        [('\'', '\u{301}'), ('`', '\u{300}'), ('^', '\u{302}'), ('"', '\u{308}'), ('~', '\u{303}')];
    let mut chars = text.chars();
    let Some(sign) = chars.next() else { return (String::new(), text) };
    let rest = chars.as_str();
    let accent = ACCENTS.iter().find(|(known, _)| *known == sign).map(|(_, accent)| *accent);
    match (accent, rest.as_bytes()) {
        (Some(accent), [b'{', letter, b'}', ..]) => {
            ([char::from(*letter), accent].into_iter().nfc().collect(), &rest[3..])
        }
        (Some(accent), [letter, ..]) if letter.is_ascii_alphabetic() => {
            ([char::from(*letter), accent].into_iter().nfc().collect(), &rest[1..])
        }
        _ if ",;: \n".contains(sign) => (" ".to_owned(), rest),
        _ if "-/!@".contains(sign) => (String::new(), rest),
        _ => (sign.to_string(), rest),
    }
}

/// The dashes and quotation marks that TeX makes of plain ones.
pub(super) fn ligatures(words: &str) -> String {
    [("---", "—"), ("--", "–"), ("``", "“"), ("''", "”"), ("`", "‘")]
        .iter()
        .fold(words.to_owned(), |words, (typed, set)| words.replace(typed, set))
}
