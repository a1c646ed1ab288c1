//! How programs read their arguments: which options take a value, and which programs run another.
//!
//! A program needs a row if it runs another, if its options can be joined as in `-su`, or if a
//! rule counts its operands.

use std::{collections::HashMap, ops::RangeInclusive, sync::LazyLock};

use crate::{rule::Method, rules::RULES, vocabulary::is_in};

pub struct Program {
    names: &'static str,
    /// The options of one letter that take a value. After a `?`, only an attached one. If there
    /// are none, an option is a whole word, as openssl's `-in` is.
    pub letters: &'static str,
    /// The longer options that take a value, without their dashes. It need not have all with `--`.
    pub long_options: &'static str,
    pub operands: Operands,
    /// Its command may be a package with a version, as in `mycli@1.2` or `mycli==1.2`.
    pub takes_versions: bool,
    /// Its subcommands and keywords may be in any case, as is usual on Windows.
    pub ignores_case: bool,
    /// The flags that stand for an operand before its command.
    pub target_flags: &'static str,
    /// A verb after which the options are not those of this row.
    subcommand: Option<&'static Program>,
}

#[derive(PartialEq)]
pub enum Operands {
    /// Only a rule for this program gives them a meaning.
    Own,
    /// Files, packages or text, and so never a subcommand.
    Data,
    /// A command, after this many others such as a host.
    Command(RangeInclusive<usize>),
    /// The same, but only after one of these subcommands or flags.
    CommandAfterVerb(&'static str, RangeInclusive<usize>),
    /// A command, after the computers if they are given, as `\\NAME` or `@FILE`.
    CommandAfterComputers,
}

/// The subcommands that run a command in most programs that have them.
const USUAL_VERBS: &str = "exec run dlx ssh rsh shell";

/// It may be an alias of docker, or one more tool with an `exec`.
pub static UNKNOWN: Program = Program::new("", "", "").runs_after_verb(0..=1);
static WITHOUT_ROW: Program = Program::new("", "", "");
/// Here podman's `-l` is the latest container, and not a label.
static CONTAINER_EXEC: Program =
    Program::new("exec", "euw", "detach-keys env env-file index user workdir")
        .with_target_flags("-l --latest");

#[rustfmt::skip]
static PROGRAMS: &[Program] = &[
    // The shells' own words. `root` is the user in a line of /etc/crontab, and `run` starts one of a Dockerfile.
    Program::new("if then elif else while until do and or not begin try builtin eval noglob nocorrect coproc run-external root run", "", "").runs(0..=0),
    // `command -v` only looks a name up.
    Program::new("exec command", "avV", "").runs(0..=0),
    Program::new("let mut repeat", "", "").runs(1..=1),

    // Programs that run a command here.
    Program::new("sudo doas run0 pkexec", "CDghpRrtTUu", "user group host prompt chdir unit slice").runs(0..=0),
    Program::new("env", "auC", "unset chdir").runs(0..=0),
    Program::new("sshpass", "pfdPe?", "").runs(0..=0),
    Program::new("xargs", "adEILnPse?i?l?", "").runs(0..=0),
    Program::new("runuser", "ugGw", "user group").runs(0..=0),
    Program::new("time nice ionice stdbuf", "cefino", "").runs(0..=0),
    Program::new("watch", "nq", "").runs(0..=0),
    Program::new("strace", "abeEIoOpPsSuUX", "").runs(0..=0),
    Program::new("ltrace", "aADeFlnopsuwx", "").runs(0..=0),
    Program::new("systemd-run", "CEHMpu", "unit slice uid gid description").runs(0..=0),
    Program::new("chpst", "bcCdeflLmnoptuU/", "").runs(0..=0),
    Program::new("screen", "cehprsStTx", "").runs(0..=0),
    Program::new("torsocks", "apPu", "user pass address port").runs(0..=0),
    Program::new("rlwrap", "bCDefgHlMOPqsStwza?m?p?", "").runs(0..=0),
    Program::new("kitty", "cdoT", "title name class").runs(0..=0),
    Program::new("sh bash zsh dash ksh", "oO", "").runs(0..=0),
    // The module after `-m` is the command.
    Program::new("python python3", "cWX", "").runs(0..=0),
    Program::new("nohup setsid gsudo busybox valgrind nsenter unshare fakeroot firejail caffeinate arch chronic unbuffer
        proxychains proxychains4 torify parallel winpty wsl wine xcrun sail lando ddev pwsh powershell py php", "", "").runs(0..=0),
    Program::new("flock", "cEw", "").runs(1..=1),
    Program::new("timeout chroot taskset chrt gosu su-exec setuidgid faketime envdir envchain", "", "").runs(1..=1),
    // Git Bash needs the slash doubled.
    Program::new("cmd", "", "").runs_after("/c /k //c //k", 0..=0),
    Program::new("xterm konsole alacritty", "", "").runs_after("-e --command", 0..=0),
    Program::new("tmux", "ceFlLnsStxy", "").runs_after("new-session new new-window neww split-window splitw", 0..=0),

    // Package managers. The value of an option is often a package or an environment that is named after a program.
    Program::new("npx bunx", "cpw", "package workspace").runs(0..=0).with_versions(),
    // Their `run` takes the name of a script in package.json.
    Program::new("npm", "cw", "package workspace").runs_after("exec x", 0..=0).with_versions(),
    Program::new("pnpm yarn", "CFp", "cwd dir filter package").runs_after("exec dlx", 0..=0).with_versions(),
    Program::new("uvx", "bcCfiPpw", "from with python").runs(0..=0).with_versions(),
    Program::new("uv", "bcCfiPptuw", "from with python extra group only-group no-group package project directory").runs_after_verb(0..=0).with_versions(),
    Program::new("pipx", "i", "spec with python").runs_after_verb(0..=0).with_versions(),
    Program::new("poetry pdm", "cCdikPpru", "project directory").runs_after_verb(0..=0),
    Program::new("pixi", "cemspw", "environment spec with").runs_after_verb(0..=0),
    Program::new("conda mamba micromamba", "aenpr", "name prefix cwd").runs_after_verb(0..=0),
    Program::new("pipenv bundle", "", "").runs_after_verb(0..=0),
    Program::new("go", "", "").runs_after_verb(0..=0).with_versions(),

    // Programs that run a command elsewhere.
    Program::new("ssh", "BbcDEeFIiJLlmOoPpQRSWw", "").runs(1..=1),
    Program::new("autossh", "BbcDEeFIiJLlMmOoPpQRSWw", "").runs(1..=1),
    Program::new("plink", "", "pw pwfile P l m i L R D load hostkey proxycmd sercfg sshlog sshrawlog").runs(1..=1),
    Program::new("mosh rsh", "klp", "").runs(1..=1),
    Program::new("psexec psexec64", "", "n p r u w").runs_after_computers(),
    Program::new("docker podman nerdctl docker-compose podman-compose", "acefHhlmpuvw",
        "add-host annotation cap-add cap-drop cgroupns config context cpus cpuset-cpus detach-keys device dns entrypoint env env-file expose file gpus group-add health-cmd
        hostname ip ipc label link log-driver log-level log-opt memory mount name net network network-alias pid platform pod profile project-directory project-name
        publish pull restart runtime security-opt shm-size sysctl tmpfs ulimit user userns volume volumes-from workdir").runs_after_verb(1..=1).with_subcommand(&CONTAINER_EXEC),
    Program::new("kubectl oc", "cfnpsuv", "namespace container context").runs_after_verb(1..=1),
    Program::new("gcloud", "", "zone project container").runs_after_verb(1..=1),
    Program::new("op", "", "").runs_after_verb(0..=1),

    Program::new("ls cd cp mv rm ln mkdir rmdir touch cat head tail less more diff du find fd tree stat file vi vim nvim nano code grep rg man which type
        echo printf tar rsync scp mount umount chown chmod ps pgrep pkill apt apt-get dnf yum pacman brew systemctl journalctl service nmap", "", "").takes_data(),

    // Programs with a rule.
    Program::new("git", "Cc", ""),
    Program::new("mysql mariadb mysqlsh", "uhPSDep?", ""),
    Program::new("mysqladmin mariadb-admin", "uhPScip?w?", "user host port socket"),
    Program::new("mysqldump mariadb-dump", "uhPSTrwp?", ""),
    Program::new("mysqlimport mysqlshow", "uhPScp?", ""),
    Program::new("mysqlcheck mysqlpump mysql_upgrade mariabackup mariadb-backup xtrabackup", "uhHPStp?", ""),
    Program::new("mysqlbinlog mysqlslap", "uhPSdjloqrp?", ""),
    Program::new("mycli", "uhPSDdeglRp", ""),
    Program::new("mydumper", "uhPSBFIiLlOorsTtvxp", ""),
    Program::new("myloader", "uhPSBdqstvp", ""),
    Program::new("mongo mongosh mongodump mongorestore mongoexport mongoimport mongostat mongotop mongofiles", "uhdcfjlnoqtp", ""),
    Program::new("cqlsh cypher-shell couchbase-cli", "uacdefkHPVp", ""),
    Program::new("rabbitmqadmin", "ucdfHNPStUVp", ""),
    Program::new("redis-cli valkey-cli keydb-cli redis-benchmark", "", "h p s a u r i n d D t user pass"),
    Program::new("sqlcmd", "acdFhHiJKlmoPqQsStUvVwyYzZ", ""),
    Program::new("bcp freebcp osql tsql mssql-cli", "SUDHIdhilmopqQrstwP", ""),
    Program::new("sqsh", "AacCdDEfHiIJklLmnorsStUwyzP", ""),
    Program::new("isql", "SUDHIdhilmoprstP", ""),
    Program::new("mosquitto_pub mosquitto_sub mosquitto_rr", "ACDefFhiIkLmpqtTuUVWxP", ""),
    Program::new("rabbitmqctl", "ntp", "node timeout"),
    Program::new("curl", "AbcCdDeEFHKmoPQrtTuUwxXyYz", ""),
    Program::new("http https xh httpie", "aAops", ""),
    Program::new("ab", "AbBcCeEfgHmnpPstTuvxXyzZ", ""),
    Program::new("lftp", "cefpu", ""),
    Program::new("ncftp ncftpget", "BdfjoPrtuWXYp", ""),
    Program::new("ncftpput", "BdfjoPrStTuUWXYp", ""),
    Program::new("smbclient rpcclient smbcacls winexe", "AbcdDIlLmMnOpRsStTUW", ""),
    Program::new("smbget", "AbdlmnoOUW", ""),
    Program::new("net", "AbcCdFHIlmMnoOprRsStUwWX", "").in_any_case(),
    Program::new("samba-tool", "AbcCdFHIlmMnoOprRsStUwWX", ""),
    Program::new("cmdkey netsh wmic", "", "").in_any_case(),
    Program::new("ldapsearch ldappasswd", "abdDeEfFhHloOpPRsTUwXyYz", ""),
    Program::new("ldapadd ldapmodify ldapdelete ldapwhoami ldapcompare ldapmodrdn", "dDeEfhHjoOpPRsSUwXyY", ""),
    Program::new("slappasswd", "chosT", ""),
    Program::new("snmpwalk snmpget snmpset snmpbulkwalk snmpbulkget snmpgetnext snmptable", "3aAcCeEIlLmMnOPrtTuvxXYZD?", ""),
    Program::new("ipmitool", "AbBCdefHIklLmNoOpPRStTUyz", ""),
    Program::new("nmcli", "", "c colors e escape f fields g get-values m mode w wait"),
    Program::new("wpa_cli", "agGipP", ""),
    Program::new("zip", "bnOPstZ", ""),
    Program::new("unzip", "dIOP", ""),
    Program::new("openssl", "", "k K in salt rand writerand provider provider-path propquery"),
    Program::new("ssh-keygen", "abCDEfFImMnNOPrRstVwYzZ", ""),
    Program::new("oathtool", "cdNsSw", "counter digits now time-step-size start-time window"),
    Program::new("buildah skopeo helm oras crane", "aHnup", ""),
    Program::new("cf", "", "a o p s u origin"),
    Program::new("twine", "cirup", ""),
    Program::new("nuget", "", "source apikey timeout configfile verbosity"),
    Program::new("atuin", "ceknpu", ""),
    Program::new("cargo", "", "registry"),
    Program::new("vault bao", "", "address agent-address ca-cert ca-path client-cert client-key header mfa namespace ns tls-server-name unlock-key wrap-ttl
        field format method path nonce otp decode pgp-key pgp-keys key-shares key-threshold target mode increment i"),
    Program::new("gh", "abefhopRrsv", ""),
    Program::new("glab", "adghjRstv", "description group repo scope type value"),
    Program::new("mc mcli minio-client", "CH", "api path config-dir"),
    Program::new("pulumi", "Csv", "stack cwd color config-file"),
    Program::new("wandb", "", "host base-url"),
    Program::new("snyk", "", "auth-type client-id"),
    Program::new("bw", "", "passwordenv passwordfile method code session sso"),
    Program::new("ansible-vault", "n", "name stdin-name output vault-id encrypt-vault-id vault-password-file vault-pass-file"),
    Program::new("su", "cgGsw", "command group shell"),
    Program::new("mkpasswd", "mPRSlcCd", "method rounds salt password-fd"),
    Program::new("useradd", "bcdefgGkKpPRsuZ", ""),
    Program::new("usermod", "cdefgGlpPRsuvVwWZ", ""),
    Program::new("htpasswd mosquitto_passwd", "CrH", ""),
    Program::new("dscl", "", "u P f"),
    Program::new("set-secret", "", "name secret securestringsecret vault metadata"),
    Program::new("convertto-securestring", "", "string key securekey"),
];

static BY_NAME: LazyLock<HashMap<&[u8], &Program>> = LazyLock::new(|| {
    let with_rule = RULES.iter().filter_map(|rule| match &rule.method {
        Method::Tool(tool) if !tool.is_for_any_program => Some((rule.cues, &WITHOUT_ROW)),
        _ => None,
    });
    let rows = with_rule.chain(PROGRAMS.iter().map(|program| (program.names, program)));
    rows.flat_map(|(names, row)| names.split_whitespace().map(move |name| (name.as_bytes(), row)))
        .collect()
});

/// The program of this name, in any case, if it has a row or a rule.
pub fn known(name: &[u8]) -> Option<&'static Program> {
    if name.iter().any(u8::is_ascii_uppercase) {
        return BY_NAME.get(&name.to_ascii_lowercase()[..]).copied();
    }
    BY_NAME.get(name).copied()
}

impl Program {
    const fn new(names: &'static str, letters: &'static str, long_options: &'static str) -> Self {
        Self {
            names,
            letters,
            long_options,
            operands: Operands::Own,
            takes_versions: false,
            ignores_case: false,
            target_flags: "",
            subcommand: None,
        }
    }

    /// The row by which the words after `verb` are read.
    pub fn after(&'static self, verb: &[u8]) -> &'static Self {
        self.subcommand.filter(|it| is_in(it.names, verb)).unwrap_or(self)
    }

    const fn with_subcommand(self, row: &'static Self) -> Self {
        Self { subcommand: Some(row), ..self }
    }

    const fn with_target_flags(self, target_flags: &'static str) -> Self {
        Self { target_flags, ..self }
    }

    const fn with_versions(self) -> Self {
        Self { takes_versions: true, ..self }
    }

    const fn in_any_case(self) -> Self {
        Self { ignores_case: true, ..self }
    }

    const fn takes_data(self) -> Self {
        Self { operands: Operands::Data, ..self }
    }

    const fn runs(self, targets: RangeInclusive<usize>) -> Self {
        Self { operands: Operands::Command(targets), ..self }
    }

    const fn runs_after_computers(self) -> Self {
        Self { operands: Operands::CommandAfterComputers, ..self }
    }

    const fn runs_after_verb(self, targets: RangeInclusive<usize>) -> Self {
        self.runs_after(USUAL_VERBS, targets)
    }

    const fn runs_after(self, verbs: &'static str, targets: RangeInclusive<usize>) -> Self {
        Self { operands: Operands::CommandAfterVerb(verbs, targets), ..self }
    }
}

#[test]
fn no_program_has_two_rows() {
    let mut seen = std::collections::HashSet::new();
    for name in PROGRAMS.iter().flat_map(|program| program.names.split_whitespace()) {
        assert!(seen.insert(name), "{name}");
    }
}
