//! Writing a snapshot as text.

use std::fmt::{self, Display, Formatter, Write};

use super::{Fact, Format, Hundredths, Kind, MAGIC, Snapshot, Stream, VERSION};

/// Hundredths as a decimal number of points, without needless zeros.
pub(crate) struct Points(pub Hundredths);

impl Display for Points {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (whole, part, mut digits) = (self.0.unsigned_abs() / 100, self.0.unsigned_abs() % 100, itoa::Buffer::new());
        f.write_str(if self.0 < 0 { "-" } else { "" })?;
        f.write_str(digits.format(whole))?;
        if part > 0 {
            f.write_char('.')?;
            f.write_str(digits.format(part + 100)[1..].trim_end_matches('0'))?;
        }
        Ok(())
    }
}

/// A JSON string, with the characters that cannot be seen spelt out.
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let is_special = |c: char| {
            c.is_control()
                || matches!(c, '"' | '\\' | '\u{A0}' | '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202F}' | '\u{2060}'..='\u{206F}' | '\u{FEFF}')
        };
        f.write_char('"')?;
        for part in self.0.split_inclusive(is_special) {
            match part.chars().next_back().filter(|last| is_special(*last)) {
                Some(c @ ('"' | '\\')) => write!(f, "{}\\{c}", &part[..part.len() - 1])?,
                Some(c) => write!(f, "{}\\u{:04x}", &part[..part.len() - c.len_utf8()], c as u32)?,
                None => f.write_str(part)?,
            }
        }
        f.write_char('"')
    }
}

impl Display for Fact {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "+{}", self.name)?;
        self.values.iter().try_for_each(|value| write!(f, " {}", Quoted(value)))
    }
}

impl Display for Snapshot {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [width, height, bleed] = [self.paper.width, self.paper.height, self.paper.bleed].map(Points);
        let version = if self.format == Format::First { 1 } else { VERSION };
        writeln!(
            f,
            "{MAGIC} {version}\npaper {width} {height} {bleed} {}",
            if self.paper.crop_marks { "marked" } else { "plain" }
        )?;
        for font in &self.fonts {
            let style =
                ["regular", "italic", "bold", "bold-italic"][usize::from(font.bold) * 2 + usize::from(font.italic)];
            writeln!(f, "font {} {} {style} {}", font.name, font.digest, Quoted(&font.family))?;
        }
        self.facts.iter().try_for_each(|fact| writeln!(f, "{fact}"))?;
        for page in &self.pages {
            writeln!(f, "\npage {}{}", page.label, if page.is_turned { " turned" } else { "" })?;
            page.facts.iter().try_for_each(|fact| writeln!(f, "{fact}"))?;
            for mark in &page.marks {
                let [x, y, width, height] = mark.frame.map(Points);
                match &mark.kind {
                    Kind::Text(text) => {
                        let name = Stream::NAMED
                            .iter()
                            .find(|(_, stream)| *stream == text.stream)
                            .map_or("", |(name, _)| name);
                        let (font, color, expansion, glyphs, words) =
                            (&text.font, text.color, text.expansion, text.glyphs, Quoted(&text.words));
                        writeln!(f, "{name} {x} {y} {width} {height} {font} {color} {expansion:+} {glyphs:06x} {words}")
                    }
                    Kind::Rule(shape, color) => writeln!(f, "rule {x} {y} {width} {height} {shape} {color}"),
                    Kind::Picture(digest) => writeln!(f, "picture {x} {y} {width} {height} {digest}"),
                    Kind::Link(target) => writeln!(f, "link {x} {y} {width} {height} {}", Quoted(target)),
                    Kind::Spoiler => writeln!(f, "spoiler {x} {y} {width} {height}"),
                }?;
                mark.facts.iter().try_for_each(|fact| writeln!(f, "{fact}"))?;
            }
        }
        writeln!(f, "\nend")
    }
}
