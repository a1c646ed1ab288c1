
# Ctrl-R opens the finder.
function __histx_pick
    set -l program (command --search $__histx_programs)[1]
    builtin history save
    if test -n "$program"; and set -l choice (command $program pick -- "$(commandline)" | string collect)
        commandline --replace -- $choice
        set -g __histx_settled $choice
    end
    commandline -f repaint
end

# After `fish_user_key_bindings`, where fzf and others bind it, and again whenever fish calls that.
function __histx_bind_ctrl_r --on-event fish_prompt
    function __histx_bind_ctrl_r --on-variable fish_key_bindings
        bind \cr __histx_pick
        bind --mode insert \cr __histx_pick
    end
    __histx_bind_ctrl_r
end
