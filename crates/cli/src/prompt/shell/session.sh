# Sourced by the shell behind `histx shell`. $__histx_dir and $__histx_program are set.
PS1= PS2= PROMPT_COMMAND=
unset HISTFILE MAIL MAILPATH
unalias fc history r 2>/dev/null

__histx_return() { return "$1"; }

__histx_report() { printf '%s\0' "$@" >"$__histx_dir/reports"; }

# Back at its own prompt, the shell would take the terminal again. So it waits here for the next command.
__histx_finish() {
    __histx_report "$1" "$2" "${PWD-}" "${PATH-}"
    read -r __histx_command <"$__histx_dir/resume" || :
}

# The commands that fc gives back must run here, in the lasting shell.
__histx_builtin() {
    FCEDIT=${FCEDIT-} EDITOR=${EDITOR-} HISTTIMEFORMAT=${HISTTIMEFORMAT-} \
        "$__histx_program" shell-builtin -- "$__histx_dir" "$@" && return
    set -- "$?"
    [ "$1" = 125 ] || return "$1"
    . "$__histx_dir/command"
    eval "$__histx_command"
}
fc() { __histx_builtin fc "$@"; }
history() { __histx_builtin history "$@"; }
r() { __histx_builtin r "$@"; }
