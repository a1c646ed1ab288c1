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
    set -l is_changed (__histx_folder_has_changed; and echo yes)
    test -n "$is_changed$was_run"; or return

    set -l reply (__histx_ask '' follow 2>/dev/null)
    test "$reply[1]" = delete; or return
    set -l deleted $reply[2..]
    # fish drops older commands when it next saves. To delete anything at all makes it do so now.
    test -n "$is_changed" -a -n "$was_run"; and set -a deleted ' '
    set -q deleted[1]; or return
    builtin history delete --exact --case-sensitive -- $deleted
    builtin history save
end

# A rewrite of the file changes its folder, as an append does not.
function __histx_folder_has_changed
    set -l folder (path resolve (__histx_file) | path dirname)
    set -l time (path mtime $folder)
    test "$time" = "$__histx_folder_time"; and return 1
    # The time is in whole seconds, so a change in this second is looked at again.
    test (path mtime --relative $folder) -eq 0; or set -g __histx_folder_time $time
    return 0
end

