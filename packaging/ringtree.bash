# shellcheck shell=bash
# Completion for ringtree. Commands, options and choices come from the program's own help.

# Prints the words that may follow, or nothing where a file name goes.
_ringtree_words() {
    local current=$1 previous=$2 command=("${COMP_WORDS[@]:1:1}") help placeholder
    local program=${COMP_WORDS[0]/#\~/$HOME}
    if ((COMP_CWORD == 1)); then
        command=()
    elif [[ ${command[0]} == generate ]] && ((COMP_CWORD > 2)); then
        command+=("${COMP_WORDS[2]}")
    fi
    help=$("$program" "${command[@]}" --help 2> /dev/null)
    if ((COMP_CWORD == 1)) || [[ ${command[*]} == generate ]]; then
        sed -n 's/^  \([a-z][a-z]*\)  .*/\1/p' <<< "$help"
        ((COMP_CWORD == 1)) && echo --help --version
    elif [[ $current == -* ]]; then
        sed -n 's/^  \(--[a-z-]*\).*/\1/p' <<< "$help"
        echo --help
    elif [[ $previous =~ ^--[a-z-]+$ ]]; then
        placeholder=$(sed -n "s/^  $previous=\([^ ]*\).*/\1/p" <<< "$help")
        tr '|' '\n' <<< "$placeholder" | grep '^[a-z]'
    fi
}

_ringtree() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    # Bash splits --option=value into three words.
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    mapfile -t COMPREPLY < <(compgen -W "$(_ringtree_words "$current" "$previous")" -- "$current")
}

complete -o default -F _ringtree ringtree
