# Completion for talkaround(1). It reads the program's own help, so it knows every command and option.
# shellcheck shell=bash

_talkaround() {
    local current=${COMP_WORDS[COMP_CWORD]} word help offers path=()
    help=$("${COMP_WORDS[0]}" --help)
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if _talkaround_commands <<<"$help" | grep -qxF -- "$word"; then
            path+=("$word")
            help=$("${COMP_WORDS[0]}" "${path[@]}" --help)
        fi
    done
    case ${COMP_WORDS[COMP_CWORD - 1]},$current in
        --access,*) offers="mode2 reservation" ;;
        --log-level,*) offers="debug info warning off" ;;
        --medium,*) offers="lan sdr: exercise:" ;;
        *,-*) offers=$(sed -nE 's/^  (-[a-z],)?(--[a-z-]+).*/\2/p' <<<"$help") ;;
        *) offers=$(_talkaround_commands <<<"$help") ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$offers" -- "$current")
    [[ ${COMPREPLY[*]} != *: ]] || compopt -o nospace
}

_talkaround_commands() {
    sed -nE '/^Subcommands:/,/^$/s/^  ([a-z][a-z0-9-]*).*/\1/p'
}

complete -o default -F _talkaround talkaround
