//! Every rule, with its examples. To teach the finder a token or a program, add a row.
//! A program may need one in `programs.rs` too.

use crate::{
    Kind,
    input::Lines::{Logins, Passwords, PasswordsOrText},
    rule::{Place::*, Rule, named, shape, subcommand, text, token, tool},
    value::Demand::{Password, Random, Unusual},
};

/// Each name of a secret has one of these in it.
const NAME_CUES: &str =
    "pass pw psk pswd token secret key auth cred pat= _pat _session jwt bearer sig= signature";

#[rustfmt::skip]
pub const RULES: &[Rule] = &[
    // Tokens of code hosts and build services.
    token("github-token", "GitHub token", "ghp_ gho_ ghu_ ghs_ ghr_ github_pat_", r"\w{30,}(?:[\w-]*\.eyJ[\w-]+\.[\w-]+)?", &["ghp_{36a}", "ghs_{7d}_eyJ{33a}.eyJ{80u}.{43u}", "github_pat_{22a}_{59a}"]),
    token("gitlab-token", "GitLab token", "glpat- gldt- glrt- glrtr- glptt- glcbt- glft- glsoat- gloas- glimt- glagent- glffct- glwt- GR1348941",
        r"[\w-]{20,}(?:\.\w{2}\.\w{9})?", &["glpat-{20u}", "glrt-{27u}.01.{9l}", "glrtr-{20u}", "GR1348941{20u}"]),
    token("atlassian-token", "Atlassian or Bitbucket token", "ATATT3 ATCTT3 ATBB BBDC-", r"[\w=+/-]{24,}", &["ATATT3{177u}={8H}", "ATBB{32a}"]),
    shape("azure-devops-token", "Azure DevOps token", "AZDO", r"[[:alnum:]]{75,76}AZDO[[:alnum:]]{4,5}", &["{76a}AZDO{4a}"]),
    token("circleci-token", "CircleCI token", "CCIPAT_ CCIPRJ_", r"\w{40,}", &["CCIPAT_{22a}_{40h}"]),
    token("buildkite-token", "Buildkite token", "bkua_ bkct_ bkaa_ bkaj_ bkar_ bkpt_ bkpat_ bkps_", r"[\w.]{40,}", &["bkua_{40h}"]),
    token("sourcegraph-token", "Sourcegraph token", "sgp_", r"\w{40,}", &["sgp_{16h}_{40h}"]),
    token("sonar-token", "SonarQube token", "squ_ sqp_ sqa_", "[0-9a-f]{40}", &["sqp_{40h}"]),

    // Clouds and hosting.
    token("aws-access-key", "AWS access key", "AKIA ASIA ABIA ACCA", "[A-Z0-9]{16}", &["AKIA{16U}"]),
    shape("aws-secret-key", "AWS secret key", "AKIA ASIA", r#"A[KS]IA[A-Z0-9]{16}['"]?[ :,]+['"]?(?<secret>[[:alnum:]/+]{40})"#, &["login «AKIA{16U}» «{40b}»"]),
    token("aws-session-token", "AWS session token", "IQoJb3JpZ2lu FwoGZXIvYXdz FQoGZXIvYXdz", "[[:alnum:]/+]{60,}=*", &["IQoJb3JpZ2lu{200b}=="]),
    token("aws-bedrock-key", "Amazon Bedrock key", "ABSK bedrock-api-key-", "[[:alnum:]/+]{60,}=*", &["ABSK{120b}="]),
    token("google-api-key", "Google API key", "AIza AQ.Ab", r"[\w-]{35,}", &["AIza{35u}", "AQ.Ab8{47u}"]),
    token("google-oauth-token", "Google OAuth token", "ya29. ya29.c. 1//0", r"[\w-]{30,}", &["ya29.{120u}", "ya29.c.{120u}", "1//0{100u}"]),
    token("google-client-secret", "Google client secret", "GOCSPX-", r"[\w-]{24,}", &["GOCSPX-{28u}"]),
    shape("firebase-key", "Firebase key", ":APA91b", r"[\w-]{11,22}:APA91b[\w-]{100,}", &["AAAA{7a}:APA91b{134u}"]),
    shape("azure-client-secret", "Azure client secret", "7Q~ 8Q~", r"[\w.~-]{3}[78]Q~[\w.~-]{31,34}", &["{3a}8Q~{34u}"]),
    shape("azure-key", "Azure key", "+ASt ACDb +ACR +ASb +AEh AzCa AzSe AzFu JQQJ99",
        r"[[:alnum:]/+]{33,}(?:\+ASt|ACDb|\+ACR|\+ASb|\+AEh|AzCa|AzSe|AzFu|JQQJ99)[[:alnum:]/+]{5,}=*", &["{76b}+ASt{6a}==", "{52a}JQQJ99{26a}"]),
    token("digitalocean-token", "DigitalOcean token", "dop_v1_ doo_v1_ dor_v1_", "[[:alnum:]]{64}", &["dop_v1_{64h}"]),
    token("alibaba-access-key", "Alibaba Cloud access key", "LTAI", "[[:alnum:]]{12,22}", &["LTAI{20a}"]),
    token("tencent-access-key", "Tencent Cloud access key", "AKID", "[[:alnum:]]{32}", &["AKID{32a}"]),
    token("yandex-token", "Yandex Cloud token", "AQVN y0_", r"[\w-]{35,}", &["AQVN{36u}"]),
    token("cloudflare-token", "Cloudflare token", "cfut_ cfat_ cfk_ v1.0-", r"[[:alnum:]]{40,}|[0-9a-f]{24}-[0-9a-f]{100,}", &["cfut_{48a}", "v1.0-{24h}-{146h}"]),
    token("cloudflare-tunnel-token", "Cloudflare tunnel token", "eyJhIjoi", "[[:alnum:]]{100,}=*", &["eyJhIjoi{172a}"]),
    token("heroku-token", "Heroku token", "HRKU-", r"[\w-]{36,}", &["HRKU-{60u}"]),
    token("fly-token", "Fly.io token", "fo1_ fm1r_ fm1a_ fm2_", r"[\w/+-]{40,}=*", &["fo1_{43u}", "fm2_{150b}="]),
    token("netlify-token", "Netlify token", "nfp_ nfc_ nfo_ nfu_ nfb_", "[[:alnum:]]{36,}", &["nfp_{36a}"]),
    token("vercel-token", "Vercel token", "vcp_ vci_ vca_ vcr_ vck_ vercel_blob_rw_", r"\w{40,}", &["vcp_{56a}"]),
    token("render-token", "Render key", "rnd_", "[[:alnum:]]{24,}", &["rnd_{28a}"]),
    token("supabase-token", "Supabase token", "sbp_ sb_secret_", r"[\w-]{30,}", &["sbp_{40h}", "sb_secret_{31u}"]),
    token("planetscale-token", "PlanetScale token", "pscale_tkn_ pscale_pw_ pscale_oauth_", r"[\w-]{32,}", &["pscale_pw_{43u}"]),
    token("neon-token", "Neon key", "napi_", "[[:alnum:]]{60,}", &["napi_{64l}"]),
    token("aiven-password", "Aiven password", "AVNS_", r"[\w-]{15,}", &["AVNS_{19a}"]),
    token("databricks-token", "Databricks token", "dapi", r"[0-9a-f]{32}(?:-\d)?", &["dapi{32h}-2"]),
    token("pulumi-token", "Pulumi token", "pul-", "[0-9a-f]{40}", &["pul-{40h}"]),
    shape("terraform-token", "Terraform Cloud token", ".atlasv1.", r"[[:alnum:]]{14}\.atlasv1\.[\w=-]{60,}", &["{14a}.atlasv1.{67a}"]),
    token("tailscale-key", "Tailscale key", "tskey-", r"[\w-]{20,}", &["tskey-auth-{12a}-{32a}"]),
    token("openshift-token", "OpenShift token", "sha256~", r"[\w-]{43}", &["sha256~{43u}"]),
    token("docker-swarm-token", "Docker Swarm token", "SWMTKN-1-", "[a-z0-9]{40,}-[a-z0-9]{20,}", &["SWMTKN-1-{50l}-{25l}"]),
    token("k3s-token", "k3s token", "K10", r"[0-9a-f]{64}::\w+:\w+", &["K10{64h}::server:{32h}"]),

    // Stores of secrets.
    token("vault-token", "Vault token", "hvs. hvb. hvr.", r"[\w-]{24,}", &["hvs.{24a}", "hvs.{95u}"]),
    token("doppler-token", "Doppler token", "dp.pt. dp.st. dp.ct. dp.sa. dp.said. dp.scim. dp.audit.", r"(?:[\w-]+\.)?[[:alnum:]]{40,}", &["dp.pt.{43a}", "dp.st.dev.{43a}"]),
    token("1password-token", "1Password token", "ops_eyJ", r"[\w/+-]{100,}=*", &["ops_eyJ{250a}"]),
    token("age-key", "age secret key", "AGE-SECRET-KEY-1 AGE-SECRET-KEY-PQ-1", "[A-Z0-9]{58}", &["AGE-SECRET-KEY-1{58U}", "AGE-SECRET-KEY-PQ-1{58U}"]),

    // Package registries.
    token("npm-token", "npm token", "npm_", "[[:alnum:]]{36,}", &["npm_{36a}"]),
    token("pypi-token", "PyPI token", "pypi-", r"AgE[\w-]{40,}|[\w-]{80,}", &["pypi-AgEIcHlwaS5vcmc{150u}"]),
    token("rubygems-key", "RubyGems key", "rubygems_", "[0-9a-f]{48}", &["rubygems_{48h}"]),
    token("crates-token", "crates.io token", "cio", "[[:alnum:]]{32}", &["cio{32a}"]),
    token("nuget-key", "NuGet key", "oy2", "[a-z0-9]{43}", &["oy2{43l}"]),
    token("docker-token", "Docker Hub token", "dckr_pat_ dckr_oat_", r"[\w-]{24,}", &["dckr_pat_{27u}"]),
    token("artifactory-token", "Artifactory token", "AKCp cmVmdGtu", "[[:alnum:]]{50,}", &["AKCp{69a}", "cmVmdGtu{56a}"]),
    token("clojars-token", "Clojars token", "CLOJARS_", "[a-z0-9]{60}", &["CLOJARS_{60h}"]),

    // Chat and mail.
    token("slack-token", "Slack token", "xoxb- xoxp- xoxa- xoxr- xoxs- xoxc- xoxd- xoxe- xoxo- xwfp- xoxe.xoxp- xoxe.xoxb- xapp-", r"[[:alnum:]%-]{18,}",
        &["xoxb-{12d}-{13d}-{24a}", "xapp-1-A{10U}-{13d}-{64h}"]),
    shape("slack-webhook", "Slack webhook", "hooks.slack.com", r"hooks\.slack\.com/(?:services|workflows|triggers)/(?<secret>[[:alnum:]/]{30,})",
        &["curl https://hooks.slack.com/services/«T{8U}/B{10U}/{24a}»"]),
    token("discord-token", "Discord token", "MT Mj Mz ND NT Nj Nz OD OT", r"[[:alnum:]]{22,26}\.[\w-]{6}\.[\w-]{27,}", &["MT{24a}.G{5u}.{38u}"]),
    shape("discord-webhook", "Discord webhook", "/api/webhooks/", r"discord(?:app)?\.com/api/webhooks/\d+/(?<secret>[\w-]{50,})",
        &["curl https://discord.com/api/webhooks/{18d}/«{68u}»"]),
    shape("teams-webhook", "Teams webhook", "/IncomingWebhook/", r"/IncomingWebhook/(?<secret>[0-9a-f]{32}[\w/-]*)|office\.com/webhook\w*/[\w@-]+/IncomingWebhook/(?<secret2>[\w/-]{32,})",
        &["curl https://a.webhook.office.com/webhookb2/{8h}@{8h}/IncomingWebhook/«{32h}/{8h}-{4h}»"]),
    shape("telegram-token", "Telegram bot token", ":AA /bot", r"(?:bot)?(?<secret>\d{8,10}:AA[\w-]{32,34})|bot(?<secret2>\d{8,10}:[\w-]{35})",
        &["{10d}:AA{33u}", "curl https://api.telegram.org/bot«{9d}:{35u}»/getMe"]),
    token("twilio-key", "Twilio key", "SK", "[0-9a-f]{32}", &["SK{32h}"]),
    token("sendgrid-key", "SendGrid key", "SG.", r"[\w-]{20,24}\.[\w-]{39,}", &["SG.{22u}.{43u}"]),
    token("mailgun-key", "Mailgun key", "key-", "[0-9a-z]{32}", &["key-{32h}"]),
    shape("mailchimp-key", "Mailchimp key", "-us1 -us2 -us3 -us4 -us5 -us6 -us7 -us8 -us9", r"[0-9a-f]{32}-us\d\d?", &["{32h}-us14"]),
    token("brevo-key", "Brevo key", "xkeysib- xsmtpsib-", "[0-9a-f]{64}-[[:alnum:]]{16}", &["xkeysib-{64h}-{16a}"]),
    token("resend-key", "Resend key", "re_", "[[:alnum:]]{8}_[[:alnum:]]{24}", &["re_{8a}_{24a}"]),

    // Payments and shops.
    token("stripe-key", "Stripe key", "sk_live_ sk_test_ rk_live_ rk_test_ sk_org_ whsec_", "[[:alnum:]]{16,}", &["sk_live_{24a}", "rk_test_{99a}", "whsec_{32a}"]),
    token("square-token", "Square token", "sq0atp- sq0csp- sq0csb- EAAA", r"[\w-]{22,}", &["sq0atp-{22u}", "EAAA{60u}"]),
    token("braintree-token", "Braintree token", "access_token$production$ access_token$sandbox$", r"[a-z0-9]{16}\$[0-9a-f]{32}", &["access_token$production${16l}${32h}"]),
    token("razorpay-key", "Razorpay key", "rzp_live_", "[[:alnum:]]{14,}", &["rzp_live_{16a}"]),
    token("flutterwave-key", "Flutterwave key", "FLWSECK- FLWSECK_TEST-", r"[0-9a-f]{32}[\w-]*", &["FLWSECK-{32h}-X"]),
    token("shopify-token", "Shopify token", "shpat_ shpca_ shppa_ shpss_", "[[:alnum:]]{32,}", &["shpat_{32h}"]),

    // Models.
    token("anthropic-key", "Anthropic key", "sk-ant-", r"[\w-]{32,}", &["sk-ant-api03-{93u}AA"]),
    token("openai-key", "key of OpenAI or a like service", "sk-", r"[\w-]{32,}", &["sk-{48a}", "sk-proj-{156u}", "sk-or-v1-{64h}"]),
    token("hugging-face-token", "Hugging Face token", "hf_ api_org_", "[[:alnum:]]{30,}", &["hf_{34a}"]),
    token("groq-key", "Groq key", "gsk_", "[[:alnum:]]{48,}", &["gsk_{52a}"]),
    token("replicate-token", "Replicate token", "r8_", "[[:alnum:]]{37,}", &["r8_{37a}"]),
    token("perplexity-key", "Perplexity key", "pplx-", "[[:alnum:]]{40,}", &["pplx-{48a}"]),
    token("xai-key", "xAI key", "xai-", "[[:alnum:]]{60,}", &["xai-{80a}"]),
    token("nvidia-key", "NVIDIA key", "nvapi-", r"[\w-]{60,}", &["nvapi-{64u}"]),
    token("langsmith-key", "LangSmith key", "lsv2_pt_ lsv2_sk_", r"\w{40,}", &["lsv2_pt_{32h}_{10h}"]),
    token("pinecone-key", "Pinecone key", "pcsk_", r"\w{50,}", &["pcsk_{6a}_{63a}"]),

    // Monitoring and other services.
    token("grafana-token", "Grafana token", "glc_ glsa_ eyJrIjoi", r"[\w/+]{32,}=*", &["glsa_{32a}_{8h}", "glc_{100b}="]),
    token("sentry-token", "Sentry token", "sntrys_ sntryu_ sntrya_ sntryi_", r"[\w/+=]{60,}", &["sntryu_{64h}"]),
    token("new-relic-key", "New Relic key", "NRAK- NRII- NRIQ- NRAA-", r"[\w-]{27,}", &["NRAK-{27U}"]),
    token("dynatrace-token", "Dynatrace token", "dt0c01. dt0s01. dt0s02. dt0s16.", r"[[:alnum:]]{8,24}\.[[:alnum:]]{64}", &["dt0c01.{24U}.{64U}"]),
    token("postman-key", "Postman key", "PMAK-", "[0-9a-f]{24}-[0-9a-f]{34}", &["PMAK-{24h}-{34h}"]),
    token("linear-key", "Linear key", "lin_api_ lin_oauth_", "[[:alnum:]]{40,}", &["lin_api_{40a}"]),
    token("notion-token", "Notion token", "ntn_ secret_", "[[:alnum:]]{43,46}", &["ntn_{11d}{35a}", "secret_{43a}"]),
    token("figma-token", "Figma token", "figd_", r"[\w-]{40,}", &["figd_{40u}"]),
    token("airtable-token", "Airtable token", "pat", r"[[:alnum:]]{14}\.[0-9a-f]{64}", &["pat{14a}.{64h}"]),
    token("hubspot-token", "HubSpot token", "pat-na1- pat-na2- pat-na3- pat-ap1- pat-eu1-", "[0-9a-f-]{36}", &["pat-na1-{8h}-{4h}-{4h}-{4h}-{12h}"]),
    token("mapbox-token", "Mapbox secret token", "sk.eyJ", r"[\w-]{30,}\.[\w-]{20,}", &["sk.eyJ{70a}.{22u}"]),
    token("dropbox-token", "Dropbox token", "sl. sl.u.", r"[\w-]{130,}", &["sl.{140u}"]),
    token("meta-token", "Meta access token", "EAA", "[[:alnum:]]{90,}", &["EAAG{180a}"]),
    token("x-token", "X bearer token", "AAAAAAAAAAAAAAAAAAAAA", "[[:alnum:]%]{20,70}%3D[[:alnum:]%]{40,}", &["AAAAAAAAAAAAAAAAAAAAA{38a}%3D{50a}"]),

    // Shapes that belong to no one service.
    token("jwt", "JSON Web Token", "eyJ", r"[\w-]{8,}=*\.[\w-]{8,}=*\.[\w-]{10,}(?:\.[\w-]{10,}\.[\w-]{10,})?", &["eyJ{33a}.eyJ{80u}.{43u}"]),
    shape("private-key", "private key", "-----BEGIN",
        r"-----BEGIN [A-Z0-9 ]*PRIVATE KEY(?: BLOCK)?-----(?:[\s\w:,+/=\\.]|-\w)*?[[:alnum:]+/]{20}(?:(?:[\s\w+/=\\])*-----END [A-Z0-9 ]*-----|[\w+/=]*(?:(?:\s|\\n)[\w+/=]{16,})*)",
        &["echo '«-----BEGIN OPENSSH PRIVATE\x20KEY-----\n{70b}\n{30b}==\n-----END OPENSSH PRIVATE KEY-----»' > id",
          "printf \"«-----BEGIN PRIVATE\x20KEY-----\\n{64b}\\n{64b}»\"", "grep -l -e '-----BEGIN RSA PRIVATE\x20KEY-----' *"]),
    // bash makes an event of each line of a here-document, unless it writes time stamps.
    text(Kind::shape("key-line", "line of a key"), "", "^[[:alnum:]+/]*[G-Z][[:alnum:]+/]*=*$", Random,
        &["«K{63b}»", "«K{69b}»", "«K{42b}=»", "«K1a2{18b}==»", "{64h}", "K{40b}", "PYTHONPATH=", "backupFolderName="]),

    // Places in any text.
    // A password may have `@` and `/` in it. It ends before a sure host, or else at the last `@` before the query.
    text(Kind::URL, "@", r#"(?x) :// [^\s/:@'"\[]* : (?:
        (?<secret>'[^\s']+'|"[^\s"]+"|[^\s/'"]+) @ (?: [\[$] | (?:localhost | [\w-]+:\d+ | [\w.-]+\.[a-z]{2,} | \d+\.\d+\.\d+\.\d+) (?:[^\w@]|$) )
        | (?<secret2>\d*[^\d\s/?\#'"] [^\s'"?]* (?:\?[^\s'"=]*)? [^\s'"/]) @\w
        | (?<secret3>'[^\s']+'|"[^\s"]+"|[^\s/'"]+) @\w )"#, Password,
        &["psql postgres://app:«s3cr@t»@db:5432/shop", "redis-cli -u redis://:«letmein»@cache", "curl https://a:'«p&ss»'@h/x", "curl http://h:8080/@me",
          "git clone https://me:$TOKEN@h/r", "psql 'postgres://app:«Xy7#kL@9/S3cret99»@db.test/shop'", "pip install git+https://me:«hunter2»@h.test/r.git@v1"]),
    text(Kind::URL, "@", r"https?://(?<secret>[\w-]{20,})(?::(?:x-oauth-basic)?)?@\w", Unusual, &["git clone https://«{40h}»@github.com/a/b", "git clone https://firstname-lastname-company@h/r"]),
    text(Kind::URL, "@tcp( @unix(", r#"\w:(?<secret>[^\s:'"]+)@(?:tcp|unix)\("#, Password, &["migrate -database 'app:«hunter2»@tcp(db:3306)/shop' up"]),
    text(Kind::URL, "appid= code=", r"(?i)[?&](?:appid|code)=(?<secret>[\w%.=-]{32,})", Random, &["curl 'https://h/weather?q=Oslo&appid=«{32h}»'", "curl 'h/?code=NO'"]),
    text(Kind::URL, "@", r#"\s//[\w.;-]+:(?<secret>[^\s/'"]+)@\w|\w:(?<secret2>[^\s:/'"]+)@\d+\.\d+\.\d+\.\d+"#, Unusual,
        &["mount_smbfs //me:«hunter2»@nas/a /mnt", "govc about -u root:«hunter2»@10.0.0.1"]),
    text(Kind::INPUT, "sudo", r#"echo +(?:'(?<secret>[^']+)'|"(?<secret2>[^"]+)"|(?<secret3>[^\s|]+)) *\| *ssh [^|;]*sudo +-\w*S"#, Password, &["echo «hunter2» | ssh h 'sudo -S id'"]),
    text(Kind::INPUT, "assword", r#"expect +\\?['"{]?[^;\n]*assword[^;\n]*[;\n{]\s*send +(?:-- +)?\\?"(?<secret>[^"\\]+)"#, Password,
        &[r#"expect -c 'spawn ssh h; expect "password:"; send "«hunter2»\r"'"#]),
    text(Kind::ARGUMENT, ".auth( networkcredential(", r#"(?:\.auth|NetworkCredential)\( *\\?['"][^'"]+['"] *, *\\?['"](?<secret>[^'"\\]+)"#, Password, &[r#"mongosh --eval "db.auth('me', '«hunter2»')""#,
        r#"$login = New-Object Net.NetworkCredential("me", "«hunter2»")"#]),
    text(Kind::OPTION, "sonar.login", r#"sonar\.login=['"]?(?<secret>\w{20,})"#, Unusual, &["mvn -Dsonar.login=«{40h}»"]),
    text(Kind::ARGUMENT, "jdbc:oracle", r#"jdbc:oracle:\w+:\w+/(?<secret>"[^"]+"|[^\s@'"]+)"#, Password, &["run jdbc:oracle:thin:scott/«tiger»@db:1521/XE"]),
    text(Kind::HEADER, "authorization", r#"(?i)authorization\\?['"]?\s*[:=, ]\s*\\?['"]?(?:bearer|basic|token|bot|apikey|api-key|key|ssws|oauth|splunk|negotiate|[\w-]+-key|[\w-]+token) +(?:token=)?(?<secret>[^\s'"\\,;}\]`]+)"#, Unusual,
        &["curl -H 'Authorization: Basic «{22b}==»' h", "http h Authorization:\"Token «{40h}»\"", "curl -H \"Authorization: Bearer $TOKEN\" h"]),
    text(Kind::HEADER, "bearer", r"(?i)\bbearer +(?<secret>[\w.~+/|=-]+)", Random, &["http get -H [Auth 'Bearer «{32a}»'] h", "git commit -m 'Accept bearer tokens'"]),
    text(Kind::HEADER, "cookie", r"(?i)cookie[:=] *[\w.-]+=(?<secret>[\w.%+/=:-]+)", Random, &["curl -H 'Cookie: id=«{32a}»; theme=dark' h"]),
    text(Kind::HEADER, "sess sid=", r#"(?i)(?:cookie\w*[: =]+['"]?| -b +['"]?|; *)[\w.-]*(?:sess[\w.-]*|sid)=(?<secret>[\w.%+/=:-]+)"#, Random, &["curl -b 'lang=en; PHPSESSID=«{32h}»' h"]),
    text(Kind::SQL, "identified password pragma", r#"(?i)(?:identified +(?:with +\w+ +)?by|(?:with|encrypted|login|set|superuser|createdb|(?:user|role) +\S+) +password(?: +for +\S+ *=)?|password *\(|pragma +(?:re)?key *=)\s*(?:\\?'|'\\''|'"'"'|\\?")(?<secret>[^'"\\]+)"#, Password,
        &[r#"mysql -e "CREATE USER a IDENTIFIED BY '«hunter2»'""#, r#"psql -c "alter role app with password '«open sesame»';""#]),
    text(Kind::HEADER, NAME_CUES, r#"(?:(?:-H|--header)[ =]*['"]?(?<name>[\w-]+): *|['"\s][/-]?(?<name2>(?:[A-Z]|x-|api)[\w-]*):)(?<secret>[^\s'"\\/:][^\s'"\\]*)"#, Unusual,
        &["curl -H 'X-Api-Key: «{32a}»' h", "http h PRIVATE-TOKEN:«{20a}»", "docker run auth-token:{12h}"]),
    text(Kind::FIELD, NAME_CUES, r#"(?i)(?<name>[\w.-]*(?:pass|pw|psk|token|secret|key|auth|cred|pat|jwt)[\w.-]*)\\*['"]?\]? *(?::=|=>|[:=]) *(?:\\+"(?<secret>[^\s"\\|;)&>+,][^"\\\n]*)\\+"|"(?<secret2>[^\s"\\|;)&>+,](?:[^"\\\n]|\\.)*)"|'(?<secret3>[^\s'|;)&>+,][^'\n]*)')"#, Password,
        &[r#"curl -d '{"user": "a", "password": "«open sesame»"}' h"#, r#"curl -d "{\"api_key\":\"«{32h}»\"}" h"#, r#"$env:API_TOKEN = "«{20a}»""#,
          "with-env {DB_PASS: '«letmein»'} { run }", r#"read -p "Password: " x; echo "done""#, r#"curl -d '{"password":"'"$PW"'"}' h"#]),
    text(Kind::FIELD, NAME_CUES, r#"(?i)(?:^|[\s'"{,]|\\n)(?<name>[\w.-]*(?:pass|pw|psk|token|secret|key|auth|cred|pat|jwt)[\w.-]*)(?:: +| += +)(?<secret>[^\s'"\\,;(){}/:=][^\s'"\\,;(){}]*)(?:$|[\s'",;}]|\\[n"])"#, Unusual,
        &["cat > c <<E\naws_secret_access_key = «a{39b}»\nE", "yq '{token: «{20a}»}'", "echo 'token: missing'"]),
    text(Kind::HEADER, "art-api", r"(?i)art-api: *(?<secret>\w+)", Random, &["curl -H 'X-JFrog-Art-Api: «{40a}»' h"]),
    text(Kind::HEADER, NAME_CUES, r#"\[ *['"]?(?<name>[\w-]+)['"]?,? +['"]?(?<secret>[^\s'"\]]+)['"]? *\]"#, Unusual, &["http get -H [X-Api-Key «{32a}»] h"]),
    text(Kind::FIELD, "</", r"<(?:\w+:)?(?<name>[\w.-]+)>(?<secret>[^<>\n]+)</", Password, &["curl -d '<login><password>«hunter2»</password></login>' h"]),
    text(Kind::ASSIGNMENT, "variable( env(", r#"(?i)(?:environmentvariable|setenv|putenv)\( *['"](?<name>\w+)['"] *, *['"](?<secret>[^'"]+)"#, Password,
        &["[Environment]::SetEnvironmentVariable('API_KEY', '«{20a}»', 'User')"]),
    text(Kind::FIELD, "machine", r#"\bmachine +\S+(?:\s|\\n)+login +\S+(?:\s|\\n)+password +(?<secret>[^\s'"\\]+)"#, Password, &["echo 'machine h login me password «hunter2»' >> ~/.netrc"]),
    text(Kind::FIELD, ".pgpass", r#"[\w*]:[\d*]+:[\w*-]+:[\w*-]+:(?<secret>[^\s'"]+)"#, Password, &["echo 'db:5432:*:app:«hunter2»' >> ~/.pgpass"]),
    text(Kind::ASSIGNMENT, ":- :=", r#"\$\{(?<name>\w+):[-=](?<secret>[^\s}$]+)\}"#, Unusual, &["DB_PASSWORD=${DB_PASSWORD:-«hunter2»} run", "run ${TOKEN:-none} ${PORT:-web8080}"]),
    text(Kind::INPUT, NAME_CUES, r#"echo +(?:-n +)?(?<secret>[^\s=:]+) *> *(?:\S*/)?(?<name>[\w.-]+)(?:$|[\s;])"#, Unusual, &["echo '«hunter2»' > ~/.vault_pass", "echo python3 > .tool-keys", "echo hello > token"]),
    named(NAME_CUES, &["export GH_TOKEN=«{20a}»", "PGPASSWORD='«blue moon»' psql", "deploy --db-password «letmein»", "java -Dapp.secret=«{16a}» -jar a.jar",
        "curl 'https://h/v1?api_key=«{32h}»&q=1'", "run 'Server=db;Password=«a b»;Encrypt=true'", "echo «hunter2» | docker login --password-stdin",
        "openssl rsa -passin pass:«hunter2»", "NEXT_AUTH_SECRET=«{20a}» EXPORT_PASSWORD=«hunter2» ASK_PASSWORD=always run",
        "export TOKEN_FILE=token1.txt API_KEY=$KEY", "kubectl logs --secret db-login"]),

    // Variables and settings.
    tool("set setenv setx set-item set-content set-variable new-item", "", &[AfterName], &["set -gx API_TOKEN «{20a}»", "setenv DB_PASS «letmein»", "set -e API_TOKEN other"]),
    tool("set-item set-content set-variable new-item", "", &[ValueOfName], &["Set-Item -Value «{20a}» -Path Env:API_TOKEN", "Set-Variable -Name DB_PASSWORD -Scope Global -Value «letmein»",
        "Set-Variable DB_PASSWORD -Force -Value «letmein»", "Set-Variable -Value password -Name mode", "New-Item -Path secret -Name notes -Force -Value draft1"]),
    subcommand("config configure set setenv set-env set-environment env:set", "config|configure|set|setenv|set-env|set-environment|env:set", &[AfterName],
        &["npm config set //r.test/:_authToken «{32h}»", "git add config secret notes1", "touch config password notes"]),
    subcommand("set", "* set|SET", &[AfterName], &["azd env set DB_PASSWORD «letmein»"]),
    tool("convertto-securestring", "", &[Operand(0), Flag("-String"), Input(Passwords)], &["$p = ConvertTo-SecureString '«hunter2»' -AsPlainText -Force"]),
    tool("set-secret", "", &[Operand(1), Flag("-Secret"), Input(Passwords)], &["Set-Secret db '«letmein»'", "Set-Secret -Name db -Secret «letmein» -Vault work"]),
    tool("set-secret", "-Name|-name !-Secret|-SecureStringSecret", &[Operand(0)], &["Set-Secret -Name db «letmein»"]),

    // Databases and queues.
    tool("mysql mysqldump mysqladmin mysqlimport mysqlcheck mysqlshow mysqlpump mysqlbinlog mysqlslap mysqlsh mysql_upgrade mariadb mariadb-dump mariadb-admin
        mariabackup mariadb-backup xtrabackup", "", &[Flag("-p"), NotAfter("--password")], &["mysql -uroot -p«secret» shop", "mysql -u root -p shop", "mysql --password shop",
        "mysqlcheck -rp«secret» shop", "mysqlimport -cprice,name shop a.txt", "mariadb-backup --backup -t/tmp/work -p«secret»"]),
    tool("mysqladmin mariadb-admin", "", &[After("password old-password")], &["mysqladmin -u root password '«hunter2»'", "mysqladmin flush-privileges password «letmein»", "mysqladmin -u password status"]),
    tool("psql pg_dump pg_dumpall pg_restore pg_basebackup createdb createuser dropdb", "--password", &[NotAfter("--password")], &["psql --password shop"]),
    tool("mongo mongosh mongodump mongorestore mongoexport mongoimport mongostat mongotop mongofiles mycli mydumper myloader cqlsh cypher-shell beeline
        couchbase-cli cbq rabbitmqadmin hdbsql", "", &[Flag("-p")], &["mongosh -u admin -p «hunter2»", "docker run --name mongo -p 27017:27017 mongo",
        "mycli -dprod", "mydumper -Rp «hunter2»", "myloader -op «hunter2»", "rabbitmqadmin -Nprod -kp «hunter2» list queues"]),
    tool("redis-cli valkey-cli keydb-cli redis-benchmark", "", &[Flag("-a")], &["redis-cli -h cache -a «hunter2» ping"]),
    tool("redis-cli valkey-cli", "AUTH|auth", &[Last(1)], &["redis-cli AUTH default «hunter2»"]),
    tool("sqlcmd bcp freebcp osql isql tsql sqsh mssql-cli mosquitto_pub mosquitto_sub mosquitto_rr", "", &[Flag("-P")], &["sqlcmd -S db -U sa -P '«Hunter2!»'",
        "sqsh -CPRINT", "sqsh -hP «hunter2»", "mosquitto_sub -F%Payload", "mosquitto_pub -lP «hunter2»", "mosquitto_rr -ePlant/reply -P «hunter2»"]),
    tool("sqlcmd", "", &[Flag("-z -Z")], &["sqlcmd -U sa -P «hunter2» -Z «hunter3»"]),
    tool("isql", "!-U|-P", &[Operand(2)], &["isql -v shop app «letmein»", "isql -q -w shop app «letmein»"]),
    tool("sqlplus expdp impdp sqlldr", "", &[OracleLogin], &["sqlplus -s scott/«tiger»@orcl", "sqlplus / as sysdba", "sqlplus scott @sql/report"]),
    tool("rman", "", &[OracleLoginAfter("target catalog rcvcat auxiliary")], &["rman target sys/«tiger» catalog rco/«letmein»@cat", "rman TARGET / log logs/backup"]),
    tool("rabbitmqctl", "add_user|change_password|authenticate_user", &[Operand(1)], &["rabbitmqctl add_user app «hunter2»"]),
    tool("neo4j-admin", "dbms? set-initial-password", &[Operand(0)], &["neo4j-admin dbms set-initial-password «hunter2»"]),
    tool("db2", "connect", &[After("using")], &["db2 connect to shop user me using «hunter2»"]),
    tool("etcdctl", "", &[Login("--user", b':')], &["etcdctl --user root:«hunter2» get a"]),
    tool("etcdctl", "user add", &[LoginOperand(b':')], &["etcdctl user add app:«letmein»", "etcdctl --user root:«hunter2» user add --endpoints db:2379 app:«letmein»", "etcdctl user add app"]),

    // The network.
    tool("curl", "", &[Login("-u -U --user --proxy-user -E --cert --proxy-cert", b':'), Flag("--oauth2-bearer")], &["curl -su me:«hunter2» h", "curl --proxy-cert me.p12:«hunter2» h", "curl -u me h", "curl -u \"$USER:$PASS\" h"]),
    tool("http https xh httpie", "", &[Login("-a", b':')], &["http -a me:«hunter2» h"]),
    tool("http https xh httpie", "-A=bearer|--auth-type=bearer", &[Flag("-a")], &["http -A bearer -a «{20a}» h", "xh --auth-type=bearer -a «{20a}» h", "http -A digest -a admin h"]),
    tool("ab", "", &[Login("-A -P", b':')], &["ab -n 9 -A me:«hunter2» http://h/"]),
    tool("sshpass", "", &[Flag("-p")], &["sshpass -p «hunter2» ssh -p 2222 h", "sshpass -e ssh -p 2222 h"]),
    tool("torsocks", "", &[Flag("-p")], &["torsocks -u me -p «letmein» ssh -p 2222 h"]),
    tool("plink pscp psftp putty", "", &[Flag("-pw")], &["plink -pw «hunter2» me@h"]),
    tool("lftp", "", &[Login("-u", b',')], &["lftp -u me,«hunter2» h"]),
    tool("yt-dlp youtube-dl ncftp ncftpget ncftpput rdesktop evil-winrm crackmapexec netexec nxc smbmap hydra psexec psexec64 racadm", "", &[Flag("-p")], &["rdesktop -u me -p «hunter2» h",
        "ncftpget -RTp«letmein» h . a", "ncftpput -Tpart -p«letmein» h . a"]),
    // Two programs have this name, and the `-p` of the one on PyPI is the port.
    tool("mcrcon", "", &[FlagUnlessPort("-p")], &["mcrcon -p «letmein» list", "mcrcon -p «123456» list", "mcrcon -p 25575 h"]),
    tool("xfreerdp xfreerdp3 wlfreerdp wlfreerdp3", "", &[Prefix("/p: /gp: /pth:")], &["xfreerdp /u:me /p:«hunter2» /v:h", "wlfreerdp3 /u:me /pth:«{32h}» /v:h"]),
    text(Kind::OPTION, "/gateway: /gw:", r#"\s/(?:gateway|gw):(?:\S*,)?p:['"]?(?<secret>[^\s,'"]+)"#, Password, &["xfreerdp3 /v:h /gateway:g:gw.test,u:me,p:«hunter2»,d:corp"]),
    tool("cmdkey wmic", "", &[Prefix("/pass: /password:")], &["cmdkey /add:h /user:me /pass:«letmein»"]),
    tool("smbclient rpcclient smbcacls smbget winexe net samba-tool", "", &[Login("-U --user", b'%')], &["smbclient //h/s -U 'me%«hunter2»'"]),
    tool("winexe", "", &[Login("--runas", b'%')], &["winexe --runas me%«hunter2» //h cmd"]),
    tool("smbpasswd", "", &[Flag("-w"), Login("-U", b'%')], &["smbpasswd -w «hunter2»", "smbpasswd -r dc -U me%«hunter2»"]),
    tool("ldapsearch ldapadd ldapmodify ldapdelete ldapwhoami ldapcompare ldapmodrdn ldappasswd", "", &[Flag("-w")], &["ldapsearch -x -D cn=admin -w «hunter2»", "ldapsearch -W uid=me"]),
    tool("ldappasswd slappasswd", "", &[Flag("-s -a")], &["slappasswd -s «hunter2»", "ldappasswd -x -a «hunter2» -s «hunter3»"]),
    tool("snmpwalk snmpget snmpset snmpbulkwalk snmpbulkget snmpgetnext snmptable", "", &[Flag("-A -X -c")], &["snmpwalk -v3 -u me -A «hunter22» -X «hunter33» h"]),
    tool("ipmitool", "", &[Flag("-P -k -y")], &["ipmitool -H bmc -U admin -P «hunter2» power status"]),
    tool("ipmitool", "user set password", &[Operand(1)], &["ipmitool user set password 2 «hunter2»"]),
    tool("ipmitool", "lan set * password", &[Operand(0)], &["ipmitool lan set 1 password «hunter2»"]),
    tool("iwconfig", "", &[Prefix("s:")], &["iwconfig wlan0 essid Home key s:«hunter2»"]),
    tool("transmission-remote", "", &[Login("-n", b':')], &["transmission-remote -n me:«hunter2» -l"]),
    tool("netsh", "wlan", &[Prefix("key= keyMaterial=")], &["netsh wlan set hostednetwork ssid=Home key=«hunter22»", "netsh wlan show profile Home key=clear"]),
    tool("swaks sendemail", "", &[Flag("-ap -xp")], &["swaks -au me -ap «hunter2»", "sendemail -xu me -xp «hunter2»"]),
    tool("nmcli wpa_cli", "", &[After("password psk wifi-sec.psk 802-11-wireless-security.psk 802-1x.password 802-1x.private-key-password gsm.password pppoe.password")],
        &["nmcli dev wifi connect Home password «hunter22»", "nmcli con modify Work 802-1x.private-key-password «hunter2»"]),
    tool("wpa_cli", "password|new_password|passphrase", &[Operand(1)], &["wpa_cli -i wlan0 password 0 «letmein»"]),
    tool("wpa_passphrase", "", &[Operand(1)], &["wpa_passphrase Home '«blue moon»'"]),
    tool("networksetup", "-setairportnetwork", &[Operand(2)], &["networksetup -setairportnetwork en0 Home «hunter22»"]),
    tool("networksetup", "-setwebproxy|-setsecurewebproxy|-setsocksfirewallproxy", &[Operand(5)], &["networksetup -setwebproxy Wi-Fi h 8080 on me «hunter2»"]),
    tool("networksetup", "-addpreferredwirelessnetworkatindex", &[Operand(4)], &["networksetup -addpreferredwirelessnetworkatindex en0 Home 0 WPA2 «hunter22»"]),
    tool("networksetup", "-setpppoepassword", &[Operand(1), NotAfter("-setpppoepassword")], &["networksetup -setpppoepassword Home «hunter2»"]),
    tool("ngrok", "config? authtoken|add-authtoken", &[Operand(0)], &["ngrok config add-authtoken «{27a}_{21a}»"]),
    tool("x11vnc", "", &[Flag("-storepasswd")], &["x11vnc -storepasswd «hunter2» ~/.vnc/passwd"]),

    // Archives, keys and documents.
    tool("zip unzip", "", &[Flag("-P")], &["zip -r -P «hunter2» a.zip src", "unzip -p a.zip notes"]),
    tool("7z 7za 7zr 7zz rar unrar", "", &[Prefix("-p -hp")], &["7z a -p«hunter2» a.7z src", "rar a -hp«hunter2» a.rar src", "7z x -p a.7z"]),
    tool("unar steghide", "", &[Flag("-p")], &["unar -p «hunter2» a.rar"]),
    tool("openssl", "", &[Flag("-k -K")], &["openssl enc -aes-256-cbc -k «hunter2» -in a"]),
    tool("openssl", "passwd", &[Last(1), Input(Passwords)], &["openssl passwd -6 «hunter2»"]),
    tool("ssh-keygen", "", &[Flag("-N -P")], &["ssh-keygen -t ed25519 -N '«blue moon»'", "ssh-keygen -N '' -f id"]),
    tool("qpdf", "", &[Flag("--encrypt")], &["qpdf --encrypt «hunter2» '' 256 -- a.pdf b.pdf"]),
    text(Kind::OPTION, "qpdf", r#"--encrypt +(?:'[^']*'|"[^"]*"|[^\s-]\S*) +(?:'(?<secret>[^']+)'|"(?<secret2>[^"]+)"|(?<secret3>[^\s'"]+)) +(?:40|128|256)\b"#, Password,
        &["qpdf --encrypt '' '«blue moon»' 256 -- a.pdf b.pdf", "qpdf --encrypt «hunter2» «hunter3» 128 -- a.pdf b.pdf"]),
    tool("oathtool", "", &[Operand(0)], &["oathtool --totp -b «{32U}»"]),
    tool("pdftk", "", &[After("input_pw user_pw owner_pw")], &["pdftk a.pdf output b.pdf user_pw «hunter2»"]),
    tool("pdftotext pdfinfo pdftoppm", "", &[Flag("-upw -opw")], &["pdftotext -upw «hunter2» a.pdf"]),
    tool("security", "unlock-keychain|create-keychain|set-keychain-password", &[Flag("-p -o")], &["security unlock-keychain -p «hunter2» login.keychain"]),
    tool("security", "add-generic-password|add-internet-password", &[Flag("-w")], &["security add-internet-password -a me -s h -P 8443 -p login -w «hunter2»"]),
    tool("security", "import|export", &[Flag("-P")], &["security import a.p12 -k login.keychain -P «hunter2»"]),
    tool("security", "set-key-partition-list", &[Flag("-k")], &["security set-key-partition-list -S apple: -k «hunter2» build.keychain"]),
    tool("signtool", "", &[After("/p"), Flag("-p")], &["signtool sign /f a.pfx /p «hunter2» a.exe"]),
    tool("certutil", "!-R|-S", &[Flag("-p")], &["certutil -p «hunter2» -importpfx a.pfx", "certutil -R -s CN=me -p 650-555-0123 -d db"]),
    tool("pk12util", "", &[Flag("-W -K")], &["pk12util -i a.p12 -d db -W «hunter2»"]),

    // Logins to clouds and registries, and their stores of secrets.
    tool("docker podman buildah skopeo nerdctl helm crane oc az cf fly argocd", "registry|acr|auth? login", &[Flag("-p")], &["docker login -u me -p «hunter2» r.test", "docker run -p 80:80 login", "helm registry login -nprod r.test", "cf login -u me -p «letmein»"]),
    tool("oras", "", &[Flag("-p")], &["oras login -u me -p «letmein» r.test", "oras push -u me -p «letmein» r.test/a:1 a.txt", "oras push -aapp=web r.test/a:1"]),
    tool("oc", "registry login", &[Login("--auth-basic", b':')], &["oc registry login --auth-basic=me:«letmein»"]),
    tool("cf", "auth|create-user", &[Operand(1)], &["cf auth me «letmein»", "cf create-user me «letmein»", "cf auth --origin ldap admin «letmein»"]),
    tool("atuin", "account? login|register", &[Flag("-p -k --key")], &["atuin login -u me -p «letmein» -k '«acid lemon replace orbit»'", "atuin search -p login"]),
    tool("atuin", "account change-password", &[Flag("-c -n")], &["atuin account change-password -c «hunter2» -n «hunter3»"]),
    tool("atuin", "store rekey", &[Operand(0)], &["atuin store rekey '«acid lemon orbit»'"]),
    tool("doctl", "", &[Flag("-t")], &["doctl auth init -t «{64h}»"]),
    tool("pro ua", "attach", &[Operand(0)], &["sudo pro attach «C1{28a}»"]),
    tool("altool", "", &[Flag("-p")], &["xcrun altool --upload-app -u me -p «hunter2»"]),
    tool("twine", "upload", &[Flag("-p")], &["twine upload -u me -p «hunter2» dist/*"]),
    tool("uv poetry", "publish", &[Flag("-p")], &["uv publish -u me -p «letmein»", "poetry publish -r corp -u me -p «letmein»", "uv run -p python3 publish"]),
    tool("uv", "auth? publish|login", &[Flag("-t")], &["uv publish -t «{20a}»", "uv auth login r.test -t «{20a}»"]),
    tool("pdm", "publish", &[Flag("-P")], &["pdm publish -p shop -u me -P «letmein»"]),
    tool("dotnet nuget", "nuget? push|delete", &[Flag("-k -sk")], &["dotnet nuget push a.nupkg -k «{32h}» -sk «{32h}»", "dotnet nuget delete a 1.0 -k «{32h}»"]),
    tool("nuget", "push", &[Operand(1)], &["nuget push a.nupkg «{32h}» -Source corp1x", "nuget push a.nupkg -Source corp1x"]),
    tool("nuget", "setapikey|setApiKey", &[Operand(0)], &["nuget setapikey «{32h}» -Source corp1x"]),
    tool("dotnet", "nuget add|update source", &[Flag("-p")], &["dotnet nuget add source https://r.test -u me -p «letmein»"]),
    tool("dotnet", "dev-certs", &[Flag("-p")], &["dotnet dev-certs https -ep a.pfx -p «letmein»", "dotnet user-secrets list -p shop"]),
    tool("cargo vault bao", "login", &[Operand(0), Input(Passwords)], &["vault login «s.{24a}»", "vault login -method=ldap username=me"]),
    tool("vault bao", "operator? unseal|rekey|generate-root", &[Operand(0), Flag("-otp -decode")],
        &["vault operator unseal «a{43b}»", "vault operator rekey -nonce {32h} «a{43b}»", "vault operator generate-root -decode=«a{37b}» -otp «{28a}»"]),
    tool("vault bao", "token lookup|renew|revoke !-accessor|-mode=path", &[Operand(0)],
        &["vault token revoke «s.{24a}»", "vault token lookup -accessor {24a}", "vault token revoke -mode path auth/ldap", "vault token renew -increment 30m", "vault token renew -i 1h «s.{24a}»"]),
    tool("vault bao", "unwrap", &[Operand(0)], &["vault unwrap -field secret_id «s.{24a}»"]),
    tool("bw", "unlock", &[Operand(0)], &["bw unlock «hunter2»"]),
    tool("bw", "login", &[Operand(1)], &["bw login me@h.test «letmein»"]),
    tool("wandb snyk", "login|auth", &[Operand(0)], &["wandb login «{40h}»", "snyk auth --client-id {32h}"]),
    tool("rclone", "obscure", &[Operand(0), Input(Passwords)], &["rclone obscure «hunter2»"]),
    tool("rclone", "config create|update|password", &[After("pass password password2 key_file_pass client_secret secret_access_key")],
        &["rclone config create nas sftp host h user me pass «hunter2»", "rclone config create safe crypt password «hunter2» password2 «hunter3»"]),
    tool("grafana-cli grafana", "cli? admin reset-admin-password", &[Operand(0)], &["grafana-cli admin reset-admin-password «hunter2»"]),
    tool("pihole", "-a", &[Flag("-p")], &["pihole -a -p «hunter2»"]),
    tool("pihole", "setpassword", &[Operand(0)], &["pihole setpassword «hunter2»"]),
    tool("mc mcli minio-client", "config? alias|host set|add", &[Operand(3)], &["mc alias set s3 http://h:9000 admin «hunter22»"]),
    tool("mc mcli minio-client", "admin user add", &[Operand(2)], &["minio-client admin user add s3 bob «hunter22»"]),
    text(Kind::ASSIGNMENT, "http-basic. -token. -oauth. bearer.", r#"(?x) config\ + (?:-\S+\ +)* (?:
        (?: (?:http-basic|bitbucket-oauth)\.\S+\ +\S+ | (?:pypi-token|git\w+-oauth|bearer)\.\S+ ) \ + ['"]? (?<secret>[^\s'"]+)
        | gitlab-token\.\S+ \ + (?:[\w+.-]+\ +)? ['"]? (?<secret2>\w[\w.-]{5,}) )"#, Password,
        &["composer config -g github-oauth.github.com «{40h}»", "poetry config http-basic.corp me «hunter2»", "poetry config pypi-token.corp «{20a}»", "poetry config pypi-token.corp --unset",
          "composer config bearer.r.test «{20a}»", "composer config bitbucket-oauth.bitbucket.org me «{20a}»",
          "composer config gitlab-token.r.test «{20a}» && ls", "composer config gitlab-token.r.test deployer «{20a}»"]),
    tool("gh", "secret set", &[Flag("-b --body"), Input(Passwords)], &["gh secret set DEPLOY -b «hunter2»", "gh secret set DEPLOY -R me/repo < key"]),
    tool("gh glab", "auth login --with-token|--stdin", &[Input(Passwords)], &["echo «{40h}» | gh auth login --with-token"]),
    tool("glab", "auth login", &[Flag("-t -j")], &["glab auth login -p https -t «{20a}»", "glab auth login -htest.example"]),
    tool("glab", "variable set|update -m|--masked|--hidden", &[Operand(1), Flag("-v --value")], &["glab variable set DEPLOY «letmein» -m", "glab variable update DEPLOY --masked -v «letmein»", "glab variable set REGION -v north"]),
    tool("az", "keyvault secret set", &[Flag("--value")], &["az keyvault secret set --vault-name v -n db --value «hunter2»"]),
    tool("az", "sql|mysql|mariadb|postgres !vm", &[Flag("-p")], &["az postgres flexible-server create -u me -p «letmein»", "az sql server create -u me -p «letmein»", "az sql vm update -p 1433"]),
    tool("az", "vm user", &[Flag("-p")], &["az vm user update -u me -p «letmein»", "az vm image list -p Canonical"]),
    tool("az", "acr !credential-set|connected-registry", &[Flag("-p")],
        &["az acr import -n corp --source r.test/a -u me -p «letmein»", "az acr repository list -n corp -u me -p «letmein»", "az acr connected-registry create -p parent1"]),
    tool("az", "webapp|functionapp config container", &[Flag("-p")], &["az webapp config container set -u me -p «letmein»", "az webapp create -p plan1"]),
    tool("az", "containerapp env? ssl|certificate upload", &[Flag("-p")], &["az containerapp ssl upload -p «letmein»", "az containerapp env certificate upload -p «letmein»"]),
    tool("az", "synapse workspace create|update", &[Flag("-p")], &["az synapse workspace create -u me -p «letmein»"]),
    tool("az", "hdinsight", &[Flag("-p")], &["az hdinsight create -t spark -p «letmein»"]),
    tool("aws", "--type=SecureString", &[Flag("--value")], &["aws ssm put-parameter --name /db --type SecureString --value «hunter2»"]),
    tool("aws", "secretsmanager", &[Flag("--secret-string --secret-binary")],
        &["aws secretsmanager create-secret --name db --secret-string «hunter2»", "aws secretsmanager update-secret --secret-id db --secret-binary «aHVudGVy»"]),
    tool("aws", "kms encrypt", &[Flag("--plaintext")], &["aws kms encrypt --key-id alias/db --plaintext «hunter2»", "aws kms encrypt --plaintext fileb://notes"]),
    tool("aws", "", &[NotAfter("--client-token --client-request-token --idempotency-token --creation-token --change-token --lock-token --update-token
        --amzn-client-token --unique-request-token --web-acl-lock-token --conditional-token --version-token --sequence-token --start-token")],
        &["aws ec2 run-instances --client-token {32h}", "aws acm request-certificate --idempotency-token {32h}", "aws wafv2 update-ip-set --lock-token {32h}",
          "aws kinesisanalyticsv2 update-application --conditional-token {32h}", "aws privatenetworks list-orders --start-token {32h}"]),
    tool("aws", "s3api", &[NotAfter("--key")], &["aws s3api head-object --bucket b --key {32h}"]),
    tool("pulumi", "config set --secret", &[Last(2), NotAfter("--secret")], &["pulumi config set --secret db «hunter2»", "pulumi config set --secret db «hunter2» --stack dev", "pulumi config set --secret db -s east1x"]),
    tool("ansible-vault", "encrypt_string", &[Input(Passwords), Operand(0)],
        &["echo -n «hunter2» | ansible-vault encrypt_string --stdin-name db_login", "ansible-vault encrypt_string --vault-id dev@prompt -n db_login «hunter2»"]),
    tool("docker podman gcloud wrangler", "beta|pages|preview|versions? secret|secrets versions? create|add|put", &[Input(Passwords)],
        &["printf «hunter2» | docker secret create db -", "printf «hunter2» | gcloud beta secrets versions add db --data-file=-", "echo «hunter2» | wrangler pages secret put DB",
          "echo «hunter2» | wrangler preview secret put DB"]),

    // Accounts and disks.
    tool("sudo", "-S|--stdin", &[Input(Passwords)], &["echo «hunter2» | sudo -S apt update", "sudo -kS true <<< '«blue moon»'", "echo text | sudo tee a"]),
    // Root is asked for no password, and has no need to become root. For another user, it may be root who runs su.
    tool("su", "root? $", &[Input(Passwords)], &["echo «letmein» | su -c id"]),
    tool("su", "-c|--command", &[Input(PasswordsOrText)], &["echo «hunter2» | su - app -c id", "echo 'VACUUM;' | su postgres -c psql"]),
    tool("passwd smbpasswd vncpasswd mkpasswd argon2 kinit cryptsetup realm keepassxc-cli", "", &[Input(Passwords)], &["echo -e '«hunter2»\\n«hunter2»' | passwd me"]),
    tool("chpasswd base64", "", &[Input(Logins)], &["echo 'me:«hunter2»' | sudo chpasswd", "echo -n me:«hunter2» | base64", r#"echo '{"a":"bcd"}' | base64"#]),
    tool("mkpasswd", "", &[Operand(0)], &["mkpasswd -m sha-512 «hunter2»", "mkpasswd -m sha-512"]),
    tool("caddy", "hash-password", &[Flag("-p --plaintext")], &["caddy hash-password --plaintext «hunter2»"]),
    tool("drush", "user:password|upwd", &[Operand(1)], &["drush user:password admin «hunter2»"]),
    tool("pass gopass secret-tool op zfs", "insert|store|signin|load-key", &[Input(Passwords)], &["echo «hunter2» | pass insert -e mail"]),
    tool("useradd usermod", "", &[Flag("-p")], &["useradd -m -p «hunter2» me"]),
    tool("htpasswd mosquitto_passwd", "-b", &[Operand(2)], &["htpasswd -bc .htpasswd me «hunter2»", "htpasswd -c .htpasswd admin"]),
    tool("htpasswd", "-b -n", &[Operand(1)], &["htpasswd -nbBC 10 me «hunter2»"]),
    tool("htpasswd", "-i", &[Input(Passwords)], &["echo «hunter2» | htpasswd -i .htpasswd admin"]),
    tool("net", "user !add|delete|info|rename|password", &[Operand(1)], &["net user me «hunter2» /add", "net user me /delete", "net user info admin"]),
    tool("net", "ads|rpc? user add|password", &[Operand(1)], &["net rpc user add me «hunter2» -S dc"]),
    tool("net", "rap password|validate", &[Operand(1), Operand(2)], &["net rap password me «hunter2» «hunter3»", "net rap validate me «hunter2»"]),
    tool("net", "use", &[Last(2)], &[r"net use Z: \\h\s /user:me «hunter2»", r"net use Z: \\h\s"]),
    tool("samba-tool", "user create|add", &[Operand(1)], &["samba-tool user create me «hunter2»"]),
    tool("schtasks setx", "", &[After("/rp /p")], &["schtasks /create /tn a /ru me /rp «hunter2»", "setx /s h /u me /p «hunter2» EDITOR vim"]),
    tool("dscl", "-passwd", &[Operand(2), Operand(3)], &["dscl . -passwd /Users/me «hunter2»", "dscl . -passwd /Users/me «hunter2» «hunter3»"]),
    tool("dscl", "* passwd", &[Operand(1), Operand(2)], &["dscl . passwd /Users/me «hunter2»", "dscl . passwd /Users/me «hunter2» «hunter3»", "dscl . passwd /Users/me"]),
    tool("dscl", "", &[Flag("-P")], &["dscl -u admin -P «hunter2» . -passwd /Users/me"]),
];

#[cfg(test)]
#[path = "../tests/sample/mod.rs"]
mod sample;

#[test]
fn each_row_finds_its_examples_and_nothing_else() {
    let (mut random, mut faults) = (fastrand::Rng::with_seed(1), Vec::new());
    for rule in RULES.iter().flat_map(|rule| [rule; 5]) {
        assert!(!rule.examples.is_empty(), "{} has no example", rule.cues);
        for example in rule.examples {
            let is_bare_token =
                rule.kind.is_known_by_shape() && !rule.cues.is_empty() && !example.contains(' ');
            let example =
                if is_bare_token { format!("run «{example}» now") } else { example.to_string() };
            let sample = sample::Sample::new(&example, &mut random);
            let secrets = crate::find(&sample.command);
            let spans: Vec<_> = secrets.iter().map(|secret| secret.span().range()).collect();
            if spans != sample.secrets || (is_bare_token && secrets[0].kind() != rule.kind) {
                faults.push(format!("{example}: {secrets:?}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
