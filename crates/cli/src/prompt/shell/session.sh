# Sourced by the shell behind `histx shell`. $__histx_dir and $__histx_program are set.
PS1= PS2= PROMPT_COMMAND=
unset HISTFILE MAIL MAILPATH
unalias fc history r 2>/dev/null

# The user may define functions with the names of builtins.
__histx_real=${ZSH_VERSION:+builtin}
: "${__histx_real:=command}"

__histx_return() { return "$1"; }

__histx_report() { "$__histx_real" printf '%s\0' "$@" >"$__histx_dir/reports"; }

# Back at its own prompt, the shell would take the terminal again. So it waits here for the next command.
__histx_finish() {
    __histx_report "$1" "$2" "${PWD-}" "${PATH-}"
    "$__histx_real" read -r __histx_command <"$__histx_dir/resume" || :
}

# The commands that fc gives back must run here, in the lasting shell.
__histx_builtin() {
    __histx_before=$?
    FCEDIT=${FCEDIT-} EDITOR=${EDITOR-} HISTTIMEFORMAT=${HISTTIMEFORMAT-} \
        "$__histx_program" shell-builtin -- "$__histx_dir" "$@" && return
    set -- "$?"
    [ "$1" = 125 ] || return "$1"
    set --
    . "$__histx_dir/command"
    __histx_return "$__histx_before" && :
    eval "$__histx_command"
}
fc() { __histx_builtin fc "$@"; }
history() { __histx_builtin history "$@"; }
r() { __histx_builtin r "$@"; }
