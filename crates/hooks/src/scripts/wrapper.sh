
# zsh and bash both read this part, under whatever options and aliases the user has.
# Each `return` names its status: in a trap, bash would give that of the command before the trap.

__histx_state=${XDG_STATE_HOME:-$HOME/.local/state}/histx
[[ -d $__histx_state ]] || command mkdir -p -- "$__histx_state" || :
# This file exists when the commands are in HISTFILE, and the main shell may not know it yet.
# Its name is this shell's own, even if `set -a` has handed down another's.
[[ ${__histx_receipt-} == */saved.$$.* ]] || __histx_receipt=$__histx_state/saved.$$.$RANDOM

# No more commands than this were typed here.
__histx_prompts=${__histx_prompts-0}

for __histx_program in @@PROGRAMS@@; do
    if command -v "$__histx_program" >/dev/null; then break; fi
done

function histx {
    local unsaved= code=0
    if ! __histx_has_file || ! unsaved=$(__histx_heed_receipt && __histx_print_unsaved); then
        __histx_run "" "$@" || code=$?
    elif [[ -z $unsaved ]]; then
        __histx_run_saved "$@" || code=$?
    else
        __histx_run /dev/fd/9 "$@" 9<<<"$unsaved" || code=$?
        # A command that would write does nothing at first. It answers 75 to have the list saved, or 76.
        if ((code == 75)); then __histx_save_with_receipt || return 1; fi
        if ((code == 75 || code == 76)); then __histx_run_saved "$@" && code=0 || code=$?; fi
    fi
    if __histx_is_behind; then __histx_wake; fi
    return "$code"
}

# Another terminal may have saved commands after ours, so a rerun needs to know which is ours.
function __histx_run_saved {
    HISTX_PREVIOUS=/dev/fd/9 __histx_run /dev/null "$@" 9<<<"$(__histx_print_previous 2>/dev/null || :)"
}

function __histx_run {
    local unsaved="$1"
    shift
    HISTX_SHELL=@@SHELL@@ HISTX_HISTFILE=${HISTFILE-} HISTX_STATE=$__histx_state HISTX_UNSAVED=$unsaved \
        command "$__histx_program" "$@"
}

# Whether the shell is going to save its commands. If not, they are private, and its list is left alone.
function __histx_has_file {
    [[ $- == *i* && -n ${HISTFILE-} ]] && __histx_keeps_any || return 1
    [[ -e $HISTFILE ]] || (umask 077 && : >|"$HISTFILE") 2>/dev/null || return 1
    [[ -f $HISTFILE && -w $HISTFILE ]]
}

# In a pipeline or $(...) this is a copy of the shell. Without the receipt, the main one would save them again.
function __histx_save_with_receipt {
    __histx_heed_receipt
    command mkdir -p -- "$__histx_state" && __histx_save && : >|"$__histx_receipt" && __histx_wake
}

function __histx_heed_receipt {
    if [[ -e $__histx_receipt && -z ${__histx_heeded-} ]]; then
        __histx_heeded=1
        __histx_count_as_saved || :
    fi
}

function __histx_clear_receipt {
    __histx_heed_receipt
    if [[ -e $__histx_receipt ]]; then command rm -f -- "$__histx_receipt" || :; fi
    __histx_heeded=
}

# Has the main shell catch up at once, since `exit` may come before the next prompt.
function __histx_wake {
    builtin kill -s URG $$
}

# histx notes when it last rewrote each file, oldest first.
function __histx_is_behind {
    local moment file code=1
    __histx_latest=0
    [[ -r $__histx_state/rewritten ]] || return 1
    while IFS=' ' builtin read -r moment file; do
        __histx_latest=$moment
        if [[ $moment -gt ${__histx_seen-$moment} && $file -ef ${HISTFILE-} ]]; then code=0; fi
    done <"$__histx_state/rewritten"
    return "$code"
}

function __histx_follow {
    __histx_heed_receipt
    __histx_is_behind && __histx_has_file || return 0
    __histx_seen=$__histx_latest
    __histx_save_for_reload || return 0
    # Other terminals may have saved commands after ours. Then this is a copy with ours last.
    local copy="$(__histx_list_own | __histx_run "" --file "$HISTFILE" hook reload 2>/dev/null || :)"
    __histx_reload "${copy:-$HISTFILE}" || :
    if [[ -n $copy ]]; then command rm -f -- "$copy" || :; fi
}

function __histx_save_and_reload {
    if __histx_save_for_reload; then __histx_reload "$HISTFILE" || :; fi
}

function __histx_save_for_reload {
    __histx_heed_receipt
    # The list is empty in a start-up file: the shell reads the file afterwards.
    __histx_has_list && { [[ -z $(__histx_print_unsaved) ]] || __histx_save; }
}

__histx_is_behind || :
__histx_seen=${__histx_seen-$__histx_latest}
