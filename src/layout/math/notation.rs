//! Rewriting TeX notation into the part of it that pulldown-latex knows.

/// Starts the text that marks a group as a phantom. It is no character, so no manuscript has it.
pub(super) const UNSEEN: char = '\u{FFFF}';

/// Common commands that the parser lacks.
const MACROS: [(&str, &str); 34] = [
    (r"\boxed#1", r"\begin{array}{|c|}\hline\displaystyle #1\\\hline\end{array}"),
    (r"\bm#1", r"\boldsymbol{#1}"),
    (r"\pmb#1", r"\boldsymbol{#1}"),
    (r"\mathscr#1", r"\mathcal{#1}"),
    (r"\Bbb#1", r"\mathbb{#1}"),
    (r"\mbox#1", r"\text{#1}"),
    (r"\smash#1", r"{#1}"),
    (r"\phantom#1", "{\\text{\u{FFFF}hv}#1}"),
    (r"\hphantom#1", "{\\text{\u{FFFF}h}#1}"),
    (r"\vphantom#1", "{\\text{\u{FFFF}v}#1}"),
    (r"\bra#1", r"\langle #1|"),
    (r"\ket#1", r"|#1\rangle"),
    (r"\braket#1", r"\langle #1\rangle"),
    (r"\linetag#1", r"\text{(#1)}"),
    (r"\textnormal#1", r"\text{#1}"),
    (r"\abs#1", r"\left|#1\right|"),
    (r"\norm#1", r"\left\|#1\right\|"),
    (r"\bcancel#1", r"\cancel{#1}"),
    (r"\mathclap#1", "{#1}"),
    (r"\colon", r"{:}\;"),
    (r"\dddot#1", r"\overset{\ldots}{#1}"),
    (r"\hfill", "{}"),
    (r"\TeX", r"\text{TeX}"),
    (r"\LaTeX", r"\text{LaTeX}"),
    (r"\degree", r"{}^\circ"),
    (r"\bmod", r"\;\mathrm{mod}\;"),
    (r"\mod", r"\quad\operatorname{mod}\,"),
    (r"\argmax", r"\mathop{arg\,max}"),
    (r"\argmin", r"\mathop{arg\,min}"),
    (r"\R", r"\mathbb{R}"),
    (r"\N", r"\mathbb{N}"),
    (r"\Z", r"\mathbb{Z}"),
    (r"\Q", r"\mathbb{Q}"),
    (r"\C", r"\mathbb{C}"),
];

/// `tex` as the parser can read it.
pub(super) fn plain(tex: &str) -> String {
    // Numbering is the document's business, and the parser knows none of it.
    let mut tex = tex.replace("\\nonumber", "").replace("\\notag", "");
    while let Some(start) = tex.find("\\label{")
        && let Some(length) = tex[start..].find('}')
    {
        tex.replace_range(start..=start + length, "");
    }
    // Tags that cannot stand in the margin follow their lines.
    let gap = if tex.contains('&') { "&&" } else { "\\qquad" };
    tex = tex.replace("\\tag*", &format!("{gap}\\text")).replace("\\tag{", &format!("{gap}\\linetag{{"));
    tex = tex.replace("\\operatorname*", "\\mathop");
    for name in ["{eqnarray}", "{eqnarray*}"] {
        tex = tex.replace(&format!("\\begin{name}"), "\\begin{darray}{rcl}").replace(name, "{darray}");
    }
    tex = with_prefixed_fractions(&tex);
    if tex.contains("\\\\") && !tex.contains("\\begin") && !tex.contains("\\substack") {
        let name = if tex.contains('&') { "aligned" } else { "gathered" };
        tex = format!("\\begin{{{name}}}{tex}\\end{{{name}}}");
    }
    let words: Vec<&str> = words_of(&tex).collect();
    let is_wanted = |name: &str| words.contains(&name) && !defines(&tex, name);
    let wanted = MACROS.iter().rev().filter(|(name, _)| is_wanted(name.trim_end_matches("#1")));
    wanted.map(|(name, meaning)| format!("\\def{name}{{{meaning}}}")).collect::<String>() + &tex
}

/// A group, cell or whole formula that is being copied.
struct Scope {
    /// Where its content starts in the copy.
    start: usize,
    /// How many tokens or groups are still to come before that.
    arguments: usize,
    is_fraction: bool,
}

/// Turns `{a \over b}` into `{\frac{a}{b}}`, and likewise `\choose` and `\atop`.
fn with_prefixed_fractions(mut tex: &str) -> String {
    let is_relation = tex.contains(r"\buildrel");
    let mut copy = String::with_capacity(tex.len());
    let (mut scope, mut outer) = (Scope { start: 0, arguments: 0, is_fraction: false }, Vec::new());
    while !tex.is_empty() {
        let token;
        (token, tex) = tex.split_at(token_length(tex));
        let prefix = match token {
            r"\over" if !is_relation => Some(r"\frac{"),
            r"\choose" => Some(r"\binom{"),
            r"\atop" => Some(r"\genfrac{}{}{0pt}{}{"),
            _ => None,
        };
        if let Some(prefix) = prefix.filter(|_| !scope.is_fraction) {
            copy.insert_str(scope.start, prefix);
            copy += "}{";
            scope.is_fraction = true;
            continue;
        }
        if matches!(token, "}" | r"\right" | r"\end" | "&" | r"\\") && std::mem::take(&mut scope.is_fraction) {
            copy.push('}');
        }
        copy += token;
        match token {
            "{" | r"\left" | r"\begin" => {
                let has_columns =
                    token == r"\begin" && ["{array", "{darray", "{alignat"].iter().any(|name| tex.starts_with(name));
                let arguments = usize::from(token != "{") + usize::from(has_columns);
                outer.push(std::mem::replace(&mut scope, Scope { start: copy.len(), arguments, is_fraction: false }));
                continue;
            }
            "}" | r"\right" | r"\end" => scope = outer.pop().unwrap_or(scope),
            "&" | r"\\" => scope.start = copy.len(),
            _ => {}
        }
        if scope.arguments > 0 && !token.trim().is_empty() {
            (scope.start, scope.arguments) = (copy.len(), scope.arguments - 1);
        }
    }
    copy + if scope.is_fraction { "}" } else { "" }
}

/// The bytes of the control sequence or character that `tex` starts with.
pub(super) fn token_length(tex: &str) -> usize {
    let first = |text: &str| text.chars().next().map_or(0, char::len_utf8);
    tex.strip_prefix('\\')
        .map_or(first(tex), |name| 1 + name.bytes().take_while(u8::is_ascii_alphabetic).count().max(first(name)))
}

/// The control words of `tex`, with their backslashes.
pub(super) fn words_of(mut tex: &str) -> impl Iterator<Item = &str> {
    let tokens = std::iter::from_fn(move || {
        let token;
        (token, tex) = tex.split_at(token_length(tex));
        (!token.is_empty()).then_some(token)
    });
    tokens.filter(|token| token.strip_prefix('\\').is_some_and(|name| name.starts_with(char::is_alphabetic)))
}

pub(super) fn defines(tex: &str, word: &str) -> bool {
    tex.contains(&format!("\\def{word}"))
}

#[cfg(test)]
mod tests {
    use super::plain;

    #[test]
    fn an_infix_fraction_takes_its_group_cell_or_fence() {
        for (tex, expected) in [
            (r"a+1 \over b", r"\frac{a+1 }{ b}"),
            (r"x{n\choose {k\over2}}\overline y", r"x{\binom{n}{ {\frac{k}{2}}}}\overline y"),
            (r"\left \{a\over b\right.", r"\left \{\frac{a}{ b}\right."),
            (
                r"\begin{array}{cc}a\over b&c\over d\end{array}",
                r"\begin{array}{cc}\frac{a}{ b}&\frac{c}{ d}\end{array}",
            ),
        ] {
            assert_eq!(plain(tex), expected);
        }
    }
}
