# fish keeps the commands of its session in memory, so `histx delete` alone does not take them from Up.

# So that histx finds every command in the file.
function __histx_save_for_histx --on-event fish_preexec -a command
    string match -q '*histx*' -- $command; or return
    builtin history save
    set -g __histx_was_run yes
end

function __histx_follow_file --on-event fish_prompt
    set -l was_run $__histx_was_run
    set -e __histx_was_run
    set -q __histx_session[1]; and __histx_has_file; and test -w (__histx_file); or return
    # A rewrite changes the folder, as an append does not. Its time is in whole seconds, so a change
    # in this second is looked at again at the next prompt.
    set -l folder (path resolve (__histx_file) | path dirname)
    set -l changed (path mtime $folder)
    test "$changed" = "$__histx_followed"; and return
    test (path mtime --relative $folder) -ne 0; and set -g __histx_followed $changed

    set -l reply (__histx_ask '' follow 2>/dev/null)
    test "$reply[1]" = delete; or return
    set -l deleted $reply[2..]
    # fish drops older commands when it next saves. To delete anything at all makes it do so now.
    test -n "$was_run"; and set -a deleted ' '
    set -q deleted[1]; or return
    builtin history delete --exact --case-sensitive -- $deleted
    builtin history save
end

