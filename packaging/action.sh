#!/usr/bin/env bash
# The steps of action.yml: locate, install or typeset. It keeps to the bash 3.2 of macOS.
set -euo pipefail

folder=$RUNNER_TEMP/messpress
binary=$folder/bin/messpress
[ "$RUNNER_OS" != Windows ] || binary=$binary.exe

refuse() {
    echo "::error::$1"
    exit 2
}

# The key stands for all that the binary is made of, and for the runner's image, whose C library it links with.
locate() {
    local digest
    cd "$GITHUB_ACTION_PATH"
    digest=$(find Cargo.toml Cargo.lock build.rs LICENSE NOTICES.md src fonts packaging/notices -type f -print0 |
        LC_ALL=C sort -z | xargs -0 git hash-object --no-filters -- | git hash-object --stdin)
    printf '%s\n' "key=messpress-$RUNNER_OS-$RUNNER_ARCH-${ImageOS:-own}-$digest" "folder=$folder" "binary=$binary" \
        >>"$GITHUB_OUTPUT"
}

install() {
    local rust cargo=(cargo)
    echo "$folder/bin" >>"$GITHUB_PATH"
    [ ! -x "$binary" ] || return 0
    # In the book's folder, cargo would obey the book's own configuration.
    cd "$GITHUB_ACTION_PATH"
    if command -v rustup >/dev/null; then
        rust=$(sed -n 's/^rust-version = "\(.*\)".*/\1/p' Cargo.toml)
        rustup toolchain install "$rust" --profile minimal --no-self-update
        cargo=(rustup run "$rust" cargo)
    fi
    "${cargo[@]}" install --locked --path . --root "$folder"
}

# Whether the input called $1, whose value is $2, is true.
is_true() {
    case $2 in
    true | false) [ "$2" = true ] ;;
    *) refuse "The input $1 must be true or false." ;;
    esac
}

# Adds an argument for each line of $2 that is not empty, with $1 before it.
add_lines() {
    local line
    while IFS= read -r line; do
        line=${line%$'\r'}
        [ -z "$line" ] || arguments+=("$1$line")
    done <<<"$2"
}

typeset_book() {
    local arguments status=0 summary=$RUNNER_TEMP/messpress-summary.md
    case $BOOK_COMMAND in
    build) arguments=(build "--output=$BOOK_OUTPUT") ;;
    check) arguments=(check "--golden=$BOOK_GOLDEN" "--report=$BOOK_REPORT" "--summary=$summary") ;;
    *) refuse "The input command must be build or check." ;;
    esac
    arguments+=(--message-format=github)
    if is_true strict "$BOOK_STRICT"; then arguments+=(--strict); fi
    if ! is_true system-fonts "$BOOK_SYSTEM_FONTS"; then arguments+=(--no-system-fonts); fi
    add_lines --set= "$BOOK_SETTINGS"
    # What follows is never taken for a flag.
    arguments+=(--)
    add_lines "" "$BOOK_INPUTS"
    "$binary" "${arguments[@]}" </dev/null || status=$?
    if [ -f "$summary" ]; then
        cat "$summary" >>"$GITHUB_STEP_SUMMARY"
        rm "$summary"
    fi
    return "$status"
}

case ${1:-} in
locate) locate ;;
install) install ;;
typeset) typeset_book ;;
*) refuse "Usage: action.sh locate|install|typeset" ;;
esac
