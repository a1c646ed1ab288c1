# Puts the expansion in front of whatever each key that runs a line, or completes a word, is bound to.
function __histx_wrap_keys
    # A prompt may bind Enter when its file is loaded.
    functions -q fish_prompt fish_right_prompt
    set -l bindings (bind | string match --regex --entire '^bind\b.*(?:execute| complete$| (?:\\\\[rnt]|tab|enter|ctrl-(?:enter|j|m)) )')
    test "$bindings" = "$__histx_bindings"; and return
    for binding in (string match --invert '*histx_expand*' -- $bindings)
        echo $binding | read --tokenize --list words
        __histx_wrap $words[2..]
    end
    set -g __histx_bindings $bindings
end

# Takes the arguments of a `bind` command.
function __histx_wrap
    argparse --stop-nonopt preset k M= m= -- $argv 2>/dev/null; or return
    set -l key $argv[1]
    set -l commands $argv[2..]
    set -l script
    if __histx_runs_line "$_flag_M" $key $commands
        set script 'if histx_expand'
    else if test "$commands[1]" = complete; or contains -- $key \t tab
        set script 'begin __histx_expand_to_complete'
    else
        return
    end
    for command in $commands
        contains -- $command (bind --function-names); and set command "commandline -f $command"
        set -a script $command
    end
    # Not with `bind -m`, which would also leave vi's normal mode when the line has to wait.
    set -a script 'set fish_bind_mode '(string escape -- $_flag_m)
    bind $_flag_preset $_flag_k -M$_flag_M -- $key (string join \n -- $script end | string collect)
end

function __histx_runs_line -a mode key
    set -l commands $argv[3..]
    test "$commands[1]" = execute; and return
    contains -- $key \r enter ctrl-m \n ctrl-j ctrl-enter; or return
    contains -- $key \r enter ctrl-m; and contains -- $mode '' insert replace; and return
    # Otherwise the key may have other work, as during a paste, so its commands must show that they run the line.
    set -l code $commands (functions -- (string split --fields 1 ' ' -- $commands) 2>/dev/null)
    string match -qr '(^|_|commandline .*)execute\b' -- $code
end

# Handlers run in the order they were defined, and this one should follow those that bind keys.
function __histx_watch_keys --on-event fish_preexec
    function __histx_on_keys --on-event fish_prompt --on-variable fish_key_bindings
        __histx_wrap_keys
    end
end
__histx_watch_keys
