//! Lists, tables and components.

use super::{check, check_error, check_warning};

#[test]
fn the_leader_sets_the_numbering() {
    check(&[
        ("3. a\n3. b\nz. c", "(list (item 3 (p 'a')) (item 4 (p 'b')) (item 5 (p 'c')))"),
        ("h. a\ni. b", "(list (item 8 :lower-latin (p 'a')) (item 9 :lower-latin (p 'b')))"),
        ("A. a\nA. b", "(list (item 1 :upper-latin (p 'a')) (item 2 :upper-latin (p 'b')))"),
        ("i. a\nii. b", "(list (item 1 :lower-roman (p 'a')) (item 2 :lower-roman (p 'b')))"),
        ("V. a\nVI. b", "(list (item 5 :upper-roman (p 'a')) (item 6 :upper-roman (p 'b')))"),
        ("aa. a\nab. b", "(list (item 27 :lower-latin (p 'a')) (item 28 :lower-latin (p 'b')))"),
        ("1. a\n\n2. b\n\n1. c", "(list (item 1 (p 'a')) (item 2 (p 'b'))) (list (item 1 (p 'c')))"),
        ("Do\n1. a\nmore\n2. b", "(p 'Do') (list (item 1 (p 'a'))) (p 'more') (list (item 2 (p 'b')))"),
    ]);
}

#[test]
fn lists_nest_by_dashes_and_by_brackets() {
    check(&[
        ("- a\n-- b\n--- c\n-- d", "(list (item (p 'a') (list (item (p 'b') (list (item (p 'c')))) (item (p 'd')))))"),
        (
            "1. a\n -a. b\n  --I. c\n2. d",
            "(list (item 1 (p 'a') (list (item 1 :lower-latin (p 'b') (list (item 1 :upper-roman (p 'c')))))) (item 2 (p 'd')))",
        ),
        (
            "[x] a\n-[ ] b\n--[✓] c",
            "(list (item :checked (p 'a') (list (item :unchecked (p 'b') (list (item :checked (p 'c')))))))",
        ),
        (
            "1.[\na\n-[\nb\n[ ] c\n]\n]",
            "(list (item 1 (p 'a') (list (item (p 'b') (list (item :unchecked (p 'c')))))))",
        ),
        ("-[x]\n  - b\n1. c", "(list (item (p 'x')) (item (p 'b'))) (list (item 1 (p 'c')))"),
        (": a\n: b\n= c\n= d", "(definitions (definition (term 'a')) (definition (term 'b') (p 'c') (p 'd')))"),
        (":[a] =[b]", "(definitions (definition (term 'a') (p 'b')))"),
    ]);
}

#[test]
fn rows_cells_and_headers() {
    check(&[
        ("[ a | b ]\n[c ]", "(table (row (cell (p 'a')) (cell (p 'b'))) (row (cell (p 'c'))))"),
        ("[ a]\n\n[ | ]", "(table (row (cell (p 'a')))) (table (row (cell) (cell)))"),
        ("[ # | #[a] | \\# b ]", "(table (row (header) (header (p 'a')) (cell (p '# b'))))"),
        (
            "[\n # a | b\n c |\n - d\n]",
            "(table (row (header (p 'a')) (cell (p 'b' (line-end) 'c')) (cell (list (item (p 'd'))))))",
        ),
        ("[ `|` \\| *[|] [|] ]", "(table (row (cell (p (span :code '|') ' | ' (span :bold '|') ' [|]'))))"),
        (
            "[ a ]\n[ -- | -- ]\n[ b ]\n[---]",
            "(table (row (cell (p 'a'))) (rule solid) (row (cell (p 'b'))) (rule solid))",
        ),
        ("[ a | - ]", "(table (row (cell (p 'a')) (cell (p '-'))))"),
    ]);
    check_error(&format!("[{}]", "a|".repeat(300)), "1:1 this row has more columns");
}

#[test]
fn table_attributes() {
    check(&[
        ("[ a ]('my-t' caption='C')", "(labelled :table 'my-t' (table (row (cell (p 'a'))) (caption 'C')))"),
        ("[ a ](class='ruled')", "(table (rule solid) (row (cell (p 'a'))) (rule solid))"),
        ("[ a ](class='striped')\n[ b ]", "(table (row (cell (p 'a'))) (row :color #aaaaaa (cell (p 'b'))))"),
        ("[ a ](color='red' line='dotted')", "(table (row :color #ff0000 (cell (p 'a'))) (rule dotted))"),
        ("[ -- ](line='dashed')\n[ a ]", "(table (rule dashed) (row (cell (p 'a'))))"),
        (
            "[ a | b ](align='j-|c')",
            "(table (row (cell :align justify :columns 2 (p 'a')) (cell :align center (p 'b'))))",
        ),
        ("[ a | b ](align='r-')", "(table (row (cell :align right :columns 2 (p 'a') (p 'b'))))"),
        (
            "[ a ](align='r')\n[ b ](align='l--')\n[ c ]",
            "(table (row (cell :align right (p 'a'))) (row (cell :align left :columns 3 (p 'b'))) (row (cell :align right (p 'c'))))",
        ),
        ("[ a ]\n[ - ](align='c')", "(table (row (cell :align center (p 'a'))) (rule solid))"),
    ]);
    check_warning("[ a ](align='q')", "(table (row (cell (p 'a'))))", "1:14 the `align` attribute takes");
}

#[test]
fn components_take_a_still_form() {
    check(&[
        ("{spoiler}[\n{summary} S\na\n]", "(aside plain (title 'S') (p 'a'))"),
        ("{summary} S\nit {spoiler}[is]", "(p (span :bold 'S')) (p 'it is')"),
        (
            "{menu}('M')[\n{option} a\n{option}(selected='true') b\n]",
            "(p (span :bold 'M')) (list (item :unselected (p 'a')) (item :selected (p 'b')))",
        ),
        (
            "{form}('F')[\n{field} a\n{field}(value='v') b\n]",
            "(aside plain (title 'F') (p 'a ' (blank 12)) (p 'b ' (span :underline 'v')))",
        ),
        (
            "{nav}[\n{entry}('#a')[\na\n{entry}('#b') b\n]\n]",
            "(list (item (p (link '#a' 'a')) (list (item (p (link '#b' 'b'))))))",
        ),
        ("{nav}", "(command toc)"),
        ("{deck}[\n{card}('T') a\n]", "(aside plain (title 'T') (p 'a'))"),
        ("{panel}[{tile}[a] {tile}[b]]", "(aside plain (p 'a')) (aside plain (p 'b'))"),
        ("{stack}[\n{tab}(label='T')[\na\n]\n]", "(aside plain (title 'T') (p 'a'))"),
        ("{flow}[\n{step}('T') a\n\n{step} b\n]", "(list (item 1 (p (span :bold 'T')) (p 'a')) (item 2 (p 'b')))"),
        (
            "{folder}('r')[\n{folder}[\ns\n{file} a\n]\n{file}('b')\n]",
            "(p (span :bold 'r')) (list (item :branch (p (span :bold 's')) (list (item :branch (p 'a')))) (item :branch (p 'b')))",
        ),
        ("a {tag}[b]('red')", "(p 'a ' (span :badge :color #ff0000 'b'))"),
        ("{link}('u') a", "(p (span :badge (link 'u' 'a')))"),
        ("{radio}(name='g' checked='true') a", "(list (item :selected (p 'a')))"),
        ("{group}('G') a", "(p (span :bold 'G')) (p 'a')"),
        ("{filter}('Find')[\na\n]", "(p 'Find ' (blank 12)) (p 'a')"),
        ("{progress}(value='1' max='4') a", "(p (progress 0.25) ' a')"),
        ("a {progress}[40%] {progress}('1/2')[]", "(p 'a ' (progress 0.4) ' 40% ' (progress 0.5))"),
    ]);
    check_warning("{chart} a", "(aside plain (title 'chart') (p 'a'))", "1:1 there is no component `chart`");
}
