//! The programs that a command line runs.

use std::iter::Peekable;

use histx_lexer::{Dialect, Switch, Syntax, words};
use histx_store::any_byte;

/// Gives each program, with its subcommand if it is known to have those.
pub(crate) fn for_each_program<'a>(
    line: &'a [u8],
    mut visit: impl FnMut(&'a [u8], Option<&'a [u8]>),
) {
    let is_syntax =
        |byte| (byte < b' ') | b"|&;()<>'\"`\\#".iter().fold(false, |is, &it| is | (it == byte));
    if !any_byte(line, is_syntax) {
        let words = line.split(|&byte| byte == b' ').filter(|word| !word.is_empty());
        return program(words.peekable()).into_iter().for_each(|(name, rest)| visit(name, rest));
    }
    let syntax = Syntax::new(Dialect::Zsh).with(Switch::InteractiveComments, true);
    let mut words: Vec<_> = words(line, syntax).map(|word| &line[word.range()]).collect();
    // What follows is text or patterns, more than commands.
    let opens_text = words.iter().position(|&word| matches!(word, b"<<" | b"<<-" | b"case"));
    let text = opens_text.and_then(|at| {
        words[at..].iter().position(|&it| it == b"\n" || it == b"in").map(|it| at + it)
    });
    words.truncate(text.unwrap_or(words.len()));
    drop_operands(&mut words);
    let ends_command =
        |word: &&[u8]| word.iter().all(|byte| b"|&;()!\n".contains(byte)) && *word != b"!";
    for command in words.split(ends_command) {
        let is_target = |at: usize| at > 0 && is_redirection(command[at - 1]);
        let kept = command
            .iter()
            .enumerate()
            .filter(|&(at, word)| !is_redirection(word) && !is_target(at));
        program(kept.map(|(_, &word)| word).peekable())
            .into_iter()
            .for_each(|(name, rest)| visit(name, rest));
    }
}

/// Drops what is inside `[[ ... ]]` and `array=( ... )`, where no command starts.
fn drop_operands(words: &mut Vec<&[u8]>) {
    let (mut closer, mut previous): (Option<&[u8]>, &[u8]) = (None, b"");
    words.retain(|&word| {
        let stays = closer.is_none();
        closer = match (closer, word) {
            (None, b"[[") => Some(b"]]"),
            (None, b"(") if previous.ends_with(b"=") => Some(b")"),
            (None, [.., b'=', b'(']) => Some(b")"),
            _ => closer.filter(|&closer| closer != word),
        };
        previous = word;
        stays
    });
}

fn is_redirection(word: &[u8]) -> bool {
    word.iter().any(|byte| b"<>".contains(byte))
        && word.iter().all(|byte| b"<>&|!-".contains(byte) || byte.is_ascii_digit())
}

/// The program of one simple command, and its subcommand.
fn program<'a>(
    mut words: Peekable<impl Iterator<Item = &'a [u8]>>,
) -> Option<(&'a [u8], Option<&'a [u8]>)> {
    let mut wrapper = None;
    while let Some(word) = words.next() {
        // `\ls` avoids an alias, and nushell's `^ls` a builtin.
        let word = word.strip_prefix(b"\\").or(word.strip_prefix(b"^")).unwrap_or(word);
        match word {
            b"" | b"!" | b"{" | b"if" | b"then" | b"elif" | b"else" | b"while" | b"until"
            | b"do" | b"and" | b"or" | b"not" | b"begin" => {}
            b"for" | b"foreach" | b"case" | b"function" | b"done" | b"fi" | b"esac" | b"end"
            | b"}" => return None,
            [b'(', b'(', ..] | [b'$', b'e', b'n', b'v', b'.' | b':', ..] => return None,
            _ if is_assignment(word) => {}
            _ => match options_of_wrapper(word) {
                Some(with_value) => {
                    skip_options(&mut words, with_value);
                    wrapper = Some((word, None));
                }
                None => {
                    return Some((
                        word,
                        has_subcommands(word).then(|| subcommand(words)).flatten(),
                    ));
                }
            },
        }
    }
    wrapper
}

fn is_assignment(word: &[u8]) -> bool {
    let name =
        word.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    name > 0 && matches!(word[name..], [b'=', ..] | [b'+', b'=', ..])
}

/// For a program that only runs another: those of its options which take the next word.
fn options_of_wrapper(program: &[u8]) -> Option<&'static str> {
    Some(match program {
        b"sudo" | b"doas" => "-u -g -h -p -C -D -R -T -U --user --group --chdir",
        b"env" => "-u -C --unset --chdir",
        b"nice" => "-n",
        b"time" | b"nohup" | b"command" | b"builtin" | b"exec" | b"noglob" | b"nocorrect" => "",
        _ => return None,
    })
}

fn skip_options<'a>(words: &mut Peekable<impl Iterator<Item = &'a [u8]>>, with_value: &str) {
    while let Some(option) = words.next_if(|word| word.starts_with(b"-") || word.starts_with(b"+"))
    {
        // In `-iu root`, the last letter decides.
        let ends_cluster = |known: &[u8]| matches!((known, option), ([b'-', letter], [b'-', b'A'..=b'z', .., last]) if letter == last);
        if with_value
            .split(' ')
            .map(str::as_bytes)
            .any(|known| known == option || ends_cluster(known))
        {
            words.next();
        }
    }
}

fn subcommand<'a>(mut words: Peekable<impl Iterator<Item = &'a [u8]>>) -> Option<&'a [u8]> {
    skip_options(
        &mut words,
        "-C -c -f -n -p -R -H --context --namespace --profile --git-dir --region",
    );
    let is_name = |word: &&[u8]| {
        word[0].is_ascii_lowercase()
            && word.iter().all(|&it| it.is_ascii_alphanumeric() || it == b'-')
    };
    words.next().filter(is_name)
}

#[rustfmt::skip]
fn has_subcommands(program: &[u8]) -> bool {
    matches!(
        program,
        b"apk" | b"apt" | b"apt-cache" | b"apt-get" | b"atuin" | b"aws" | b"az" | b"bazel" | b"brew"
            | b"bun" | b"bundle" | b"cargo" | b"composer" | b"conda" | b"deno" | b"dnf" | b"docker"
            | b"docker-compose" | b"dotnet" | b"flatpak" | b"flutter" | b"gcloud" | b"gem" | b"gh"
            | b"git" | b"glab" | b"go" | b"gradle" | b"helm" | b"heroku" | b"hg" | b"histx" | b"ip"
            | b"jj" | b"just" | b"kubectl" | b"launchctl" | b"make" | b"minikube" | b"mise" | b"mix"
            | b"mvn" | b"nix" | b"nmcli" | b"npm" | b"oc" | b"openssl" | b"pip" | b"pip3" | b"pipx"
            | b"pnpm" | b"podman" | b"poetry" | b"port" | b"rails" | b"rustup" | b"snap" | b"svn"
            | b"systemctl" | b"terraform" | b"tmux" | b"tofu" | b"uv" | b"vagrant" | b"yarn" | b"yum"
            | b"zfs" | b"zypper"
    )
}
