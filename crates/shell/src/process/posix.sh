# A shell with no hooks. histx starts the first line of each command with a call of __histx_begin,
# and after the command it sends a line that calls __histx_ready.

# prompt.rs says why PS1 is a stand-in.
__histx_prompt_0= PS1='${__histx_prompt_0-$ }' PS2=$__histx_ps2
# A path that cannot exist. Were it empty, `cd $_` would go home.
__histx_last=/dev/null/unknown

__histx_ready() {
    __histx_enter
    __histx_status=$1
    __histx_reveal
    __histx_need PS1 PS2
    __histx_wait ready
    __histx_ps1=${PS1-} __histx_ps2=${PS2-} __histx_hidden=yes
    PS1='`{ __histx_signal idle; } 2>>"$__histx_null"`' PS2='`{ __histx_wait more; } 2>>"$__histx_null"`'
    # These get a command whole, through `eval`.
    case ${KSH_VERSION-}${BASH_VERSION-} in ?*) PS2= ;; *) __histx_last=$2 ;; esac
    return "$__histx_status"
}

# `eval` sets $_ to its own text, so these two run inside it. There ksh93 does not set $_ at all.
__histx_give_last() { _=$1; return "$__histx_status"; }

__histx_take_last() {
    __histx_enter
    case ${KSH_VERSION-} in Version*) ;; *) __histx_last=$2 ;; esac
    __histx_exit
    return "$1"
}

__histx_reveal() {
    case $__histx_hidden in yes) __histx_hidden= PS1=$__histx_ps1 PS2=$__histx_ps2 ;; esac
}

__histx_begin() {
    __histx_reveal
    __histx_wait started
    __histx_exit
    return "$__histx_status"
}

# The error makes the shell drop the command that it has just read.
__histx_drop() { : "${__histx_never_set?}"; }

__histx_with_options() {
    case $- in *V*) "$@" options vi ;; *) "$@" options '' ;; esac
}

__histx_option() { :; }

__histx_place() { __histx_depth=0 __histx_in_hook=; }

__histx_set_status() { __histx_status=$1; }

__histx_names() {
    command printf '%s\n' alias bg cd command eval exec exit export fc fg hash history jobs r read \
        readonly set shift times trap type ulimit umask unalias unset wait
    alias
}

# $1 is the text of a prompt. A here-document is expanded as a prompt is.
__histx_expand() {
    eval "__histx_return $__histx_status; __histx_cat <<__histx_end
$1
__histx_end"
}

__histx_cat() { while IFS= command read -r __histx_line; do command printf '%s\n' "$__histx_line"; done; }

# After an interrupt, mksh would exit with the trap's own status.
trap '{ __histx_status=$?; __histx_leave; exit "$__histx_status"; } 2>>"$__histx_null"' EXIT
