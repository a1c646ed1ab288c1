
function __histx_pick {
    local picked
    if picked=$(histx pick -- "$BUFFER" </dev/tty); then
        BUFFER=$picked
        CURSOR=${#BUFFER}
    fi
    builtin zle reset-prompt
}

if [[ -o interactive ]]; then
    builtin zle -N histx-pick __histx_pick
    builtin bindkey -M emacs '^R' histx-pick
    builtin bindkey -M viins '^R' histx-pick
    builtin bindkey -M vicmd '^R' histx-pick
fi
