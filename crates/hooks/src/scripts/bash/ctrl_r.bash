
function __histx_pick {
    local picked
    picked=$(histx pick -- "$READLINE_LINE") || return 0
    READLINE_LINE=$picked
    # bash 4 counts bytes and bash 5 characters. Both stop at the end.
    READLINE_POINT=$((4 * ${#picked}))
}

if ((BASH_VERSINFO[0] < 4)); then
    echo "histx: Ctrl-R needs bash 4 or later, so it stays as it was" >&2
elif [[ -o emacs || -o vi ]]; then
    builtin bind -m emacs-standard -x '"\C-r": __histx_pick'
    builtin bind -m vi-insert -x '"\C-r": __histx_pick'
    builtin bind -m vi-command -x '"\C-r": __histx_pick'
fi
