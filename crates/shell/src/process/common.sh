# What every shell beneath `histx shell` is taught. The conversation is described in mod.rs.
#
# These are set already: $__histx_dir, the folder of the conversation; $__histx_null, usually
# /dev/null; $__histx_real, the word that gets past a user's function of a builtin's name;
# __histx_client; and __histx_with_variables.
# All of it must work under any option of the user's, such as -e, -u and -C.

unset MAIL MAILPATH
unalias fc history r 2>>"$__histx_null"
__histx_exports= __histx_hidden= __histx_code=

__histx_return() { return "$1"; }

# Our code runs between these two, so that `set -a` exports none of our variables.
__histx_enter() { case $- in *a*) $__histx_real set +a; __histx_exports=yes ;; esac; }

__histx_exit() {
    case $__histx_exports in yes) __histx_exports=; $__histx_real set -a ;; esac
    unset __histx_own
}

__histx_signal() { $__histx_real echo "$1" 1<>"$__histx_dir/signals"; }

# Whether the variable $1 is not read-only.
__histx_may_set() { $__histx_real eval "case \${$1+set} in set) $1=\$$1 ;; esac" 2>>"$__histx_null"; }

# Ends the shell if one of these variables is read-only, since it would then run lines behind our back.
__histx_need() {
    for __histx_each; do
        __histx_may_set "$__histx_each" || { __histx_signal "readonly $__histx_each"; exit 1; }
    done
}

# Says where the shell is, and follows orders until it may go on.
__histx_wait() {
    __histx_code=
    __histx_signal "$1"
    while $__histx_real kill -0 "$PPID" && $__histx_real test -p "$__histx_dir/orders"; do
        # A signal with a trap may cut this short.
        IFS= TMOUT=0 $__histx_real read -r __histx_order <"$__histx_dir/orders" || continue
        case $__histx_order in
        go) return 0 ;;
        interrupt) $__histx_real kill -INT "$$"; exit 130 ;;
        drop) __histx_drop; return ;;
        esac
        # Not with `.`, in which dash would give its job notices, to no one.
        __histx_code=
        while IFS= $__histx_real read -r __histx_order; do __histx_code="$__histx_code$__histx_order
"
        done <"$__histx_dir/order"
        eval "$__histx_code" >|"$__histx_dir/answer" || $__histx_real true
        __histx_code=
        __histx_signal done
    done
    exit 129
}

# A builtin has changed the list. While the shell follows an order, histx is not listening for that.
__histx_changed() {
    case $__histx_code in ?*) return 0 ;; esac
    case $- in *a*) $__histx_real set +a; __histx_changed; $__histx_real set -a; return 0 ;; esac
    __histx_wait changed
    __histx_count
}

# Runs its arguments with more words: the name and the value of all that histx wants to know.
__histx_with_state() {
    __histx_with_options __histx_with_variables "$@" status "${__histx_status-0}" shell "$$" \
        hidden "$__histx_hidden" subshell "${__histx_subshell-}"
}

__histx_state() { __histx_with_state $__histx_real printf '%s\0'; }

# For `unset HISTFILE; exit`.
__histx_leave() { __histx_reveal; __histx_state >|"$__histx_dir/last"; }

# Status 125 says that something is left for the shell itself, such as a command to run again.
__histx_builtin() {
    $__histx_real set -- "$?" "$-" "$@"
    $__histx_real set +a
    __histx_before=$1 __histx_had=$2
    shift 2
    __histx_place
    __histx_with_state __histx_client "$__histx_depth" "$__histx_in_hook" "$#" "$@" && $__histx_real true
    $__histx_real set -- "$?"
    case $1 in 125) . "$__histx_dir/rest" ;; *) __histx_rest="return $1" ;; esac
    $__histx_real set --
    case $__histx_had in *a*) $__histx_real set -a ;; esac
    eval "$__histx_rest"
}

fc() { __histx_builtin fc "$@"; }
history() { __histx_builtin history "$@"; }
r() { __histx_builtin r "$@"; }
