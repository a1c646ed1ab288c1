//! One test for each rule of the finder that no single row of the table shows.

mod sample;

use histx_secrets::find;
use sample::Sample;

/// Each line is a command, with its secrets between `«` and `»`.
#[track_caller]
fn check(templates: &str) {
    let mut random = fastrand::Rng::with_seed(1);
    let is_wrong = |template: &&str| {
        let Sample { command, secrets } = Sample::new(template, &mut random);
        !find(&command).iter().map(|it| it.span().range()).eq(secrets)
    };
    let wrong: Vec<_> = templates.lines().map(str::trim).filter(is_wrong).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_program_that_is_only_named_has_no_password() {
    check(
        r"find /var/lib -name mysql -print
        sudo journalctl -u mysql -pwarning
        sudo -u mysql ls -pla
        sudo find . -user mysql -prune -o -name 7z -print
        find . -exec ls {} \; -o -name mysql -print
        ssh mysql -p2222
        ssh -l mysql db -p2222
        ssh db systemctl show mysql -pActiveState
        docker exec mysql ps -p1234
        docker run --name mysql -p3306:3306 mysql
        docker run -d mongo -p 27017
        kubectl logs mongo -p web
        kubectl exec mysql -- ls -pla
        git log -- oathtool notes
        pytest tests/mysql -pno:warnings
        uv run pytest mysql -pno:warnings
        whereis mkpasswd openssl curl
        command -v mkpasswd openssl
        python3 -m pytest mysql -pno:warnings
        bash -x build.sh zip -P release
        dpkg -L sqlplus doc/readme
        ./build.sh zip -P release
        echo bob | xargs passwd -l
        echo hello | tee passwd",
    );
}

#[test]
fn a_program_is_found_behind_those_that_run_it() {
    check(
        r"sudo -u mysql -H mysql -p«letmein»
        sudo --preserve-env env -i A=b nice -n 5 timeout -s KILL 5s mysql -p«letmein»
        LANG=C /usr/bin/time -v mysql -p«letmein»
        sshpass -p «letmein» ssh -p 2222 -o A=b db sudo mysql -p«hunter2»
        ssh db -p 2222 -- mysql -p«letmein»
        docker --context prod compose -f a.yml -p shop exec -T -e A=b db mysql -p«letmein»
        docker run --rm -it --cpus 2 mysql:8 mysql -p«letmein»
        docker run --rm redis redis-cli -a «letmein»
        docker run --rm curlimages/curl -u me:«letmein» h
        docker run --entrypoint htpasswd --rm httpd:2 -Bbn me «letmein»
        kubectl -n shop exec -it db-0 -c db -- mongosh -p «123456»
        k exec db-0 -- mysql -p«letmein»
        dc exec db mysql -p«letmein»
        aws-vault exec prod -- mysql -p«letmein»
        dotenv -e .env -- mysql -p«letmein»
        gcloud compute ssh vm --zone a -- mysql -p«letmein»
        ip netns exec lab curl -u me:«letmein» h
        uv run --frozen twine upload -p «letmein» a.whl
        python3 -m twine upload -p «letmein» a.whl
        find . -name '*.zip' -exec unzip -P «letmein» {} \;
        ls | xargs -n 1 -I {} 7z x -p«letmein» {}
        if ! mysql -p«letmein»; then exit; fi
        ls | ForEach-Object { 7z x -p«letmein» $_ }
        let rows = mysql -p«letmein»
        tmux new-session -d -s db mysql -p«letmein»
        tmux setenv API_TOKEN «{20a}»
        redis-cli -n 2 CONFIG SET requirepass «letmein»
        redis-cli config set masterauth «letmein»
        $p=ConvertTo-SecureString '«letmein»' -AsPlainText
        $SUDO mysql -p«letmein»
        cmd /c net user me «letmein»
        echo '@daily root mysqldump -p«letmein» a' >> /etc/crontab
        echo me:«letmein» | ssh h sudo chpasswd",
    );
}

#[test]
fn the_value_of_a_runners_option_is_not_the_command() {
    check(
        r"docker run --gpus all --network-alias mongo -p 27017 img
        docker run -d --cap-add SYS_NICE --network-alias mysql -p3306:3306 mysql:8
        docker compose exec --index 2 mysql ps -p1234
        docker compose exec --index 2 mongo mongosh -p «letmein»
        docker compose --project-directory app exec db mysql -p«letmein»
        podman run --rm --cpus 2 --pod mysql alpine ps -p1234
        kubectl run c --rm -it --image mysql --restart Never -- mysql -p«letmein»
        kubectl debug -it db --image mysql --target mysql -- mysql -p«letmein»
        oc rsh -c db db-1 mysql -p«letmein»
        gcloud compute ssh --zone a mysql -- -p2222
        gcloud compute ssh --tunnel-through-iap mysql -- mysql -p«letmein»
        uv run --with httpie twine upload -p «letmein»
        uv run -w mycli pytest -p xdist
        uv run -p 3.12 mycli -p «letmein»
        uv run -m twine upload -p «letmein»
        uv tool run --from twine twine upload -p «letmein»
        uvx --from twine twine upload -p «letmein»
        uvx --with mycli pytest -p xdist
        pipx run --spec twine twine upload -p «letmein»
        poetry -C mongo run pytest -p xdist
        conda run -n mysql pytest -pno:warnings
        micromamba run -n mongo mysql -p«letmein»
        pixi run -e mongo pytest -p xdist
        npx -y -p mongodb mongosh -p «letmein»
        npx -p mongosh tsc -p tsconfig
        npm exec -w mongo -- tsc -p tsconfig
        pnpm --filter mongo exec tsc -p tsconfig
        pnpm dlx mongosh -p «letmein»
        watch -c mysql -p«letmein»
        watch -n 1 -e mysql -p«letmein»
        strace -o mysql -p1234
        systemd-run --unit mysql -pMemoryMax=1G mysqld
        chpst -u mongo -p 1000 mongod
        screen -S mongo -p main -X quit
        screen -x mongo -p main
        exec -a mysql top -p1234
        run0 -u mysql ls -pla
        pkexec --user mysql ls -pla
        env -a backup mysql -p«letmein»
        sshpass -eapp_login ssh h
        runuser -w PATH -u app mysql -p«letmein»
        systemd-run -C lab mysql -p«letmein»
        chpst -C /srv mysql -p«letmein»
        ltrace -o mysql -p1234
        rlwrap -C mysql mycli -p «letmein»
        kitty --title mysql mycli -p «letmein»
        flock -w 5 /run/lock/mysql mycli -p «letmein»
        tmux new-session -x 80 -y 24 mysql -p«letmein»
        tmux split-window -l 10 mysql -p«letmein»
        ssh -P work db mysql -p«letmein»
        ssh -M db mysql -p«letmein»
        autossh -M 0 db mysql -p«letmein»
        plink -sshlog log db mysql -p«letmein»
        mosh -p 60001 mysql mycli -p «letmein»
        rsh -l me mysql mycli -p «letmein»
        kubectl exec -v 6 mysql -- ps -p1234
        screen -dmS mongo mysql -p«letmein»",
    );
}

#[test]
fn each_runner_has_its_own_verbs() {
    check(
        r"npm run mongo -- -p staging
        pnpm run mongo -p staging
        yarn run mongo -p staging
        npm x -- mongosh -p «letmein»
        yarn dlx mongosh -p «letmein»
        yarn dlx -p mongosh tsc -p tsconfig
        pnpm dlx --package mongosh tsc -p tsconfig
        tmux new -s db mysql -p«letmein»
        cmd /d /s /c mysql -p«letmein»
        CMD.EXE /V:ON /K mysql -p«letmein»
        cmd //c mysql -p«letmein»
        cmd /d /c dir mysql -pla
        xterm -T mysql -e top -p1234
        xterm -fa Mono -T mysql -e mycli -p «letmein»
        alacritty --title mysql --command mycli -p «letmein»",
    );
}

#[test]
fn a_package_may_have_a_version() {
    check(
        r"uvx mycli@1.2 -p «letmein»
        uv tool run --isolated mycli@latest -p «letmein»
        pipx run mycli==1.2 -p «letmein»
        pipx run pytest==8.0 mysql -pno:warnings
        npx -y mongosh@2 -p «letmein»
        npm exec -- @corp/mongosh@^2.1 -p «letmein»
        pnpm dlx mongosh@2 -p «letmein»
        bunx mongosh@2 -p «letmein»
        bunx -p mongosh tsc -p tsconfig
        go run r.test/cmd/crane@v0.20.0 auth login -u me -p «letmein»
        tsh ssh mysql@db -p2222",
    );
}

#[test]
fn a_flag_may_stand_for_the_container() {
    check(
        r"podman exec -l mysql -p«letmein»
        podman exec -lit -u app mysql -p«letmein»
        podman container exec --latest mysql -p«letmein»
        podman exec -l ps mysql -p1234
        podman run -l mysql -p3306:3306 img
        podman run -l app img mysql -p«letmein»",
    );
}

#[test]
fn psexecs_options_end_at_the_program_that_it_starts() {
    check(
        r"psexec \\h -s app.exe -p 8080
        psexec -s app.exe -p 8080
        psexec \\h -i app.exe -p 8080
        psexec \\h -d \\nas\bin\app.exe -p 8080
        psexec \\h -s $app -p 8080
        psexec \\h -i 2 -u me -p «letmein» -w work app.exe -p 8080
        psexec -accepteula -i 2 \\h -u me -p «letmein» cmd
        psexec @hosts.txt -u me -p «letmein» cmd
        psexec $target -u me -p «letmein» cmd
        psexec \\10.0.0.1 -s mysql -p«letmein»",
    );
}

#[test]
fn some_programs_ignore_case() {
    check(
        r"NET USE Z: \\h\s /USER:me «letmein»
        Net.EXE User me «letmein» /Add
        NET USER me /DELETE
        NET USER INFO admin
        cmdkey /add:h /user:me /PASS:«letmein»
        NETSH WLAN SHOW PROFILE Home KEY=CLEAR
        SCHTASKS /CREATE /RU me /RP «letmein»
        sqlldr USERID=scott/«tiger» CONTROL=load/orders
        docker LOGIN -p shop",
    );
}

#[test]
fn only_a_programs_own_options_count() {
    check(
        r"snmpwalk -v3 -Cc router1 ifDescr
        snmpwalk -v3 -OX gateway ifDescr
        nmcli -s -g 802-11-wireless-security.psk connection show Home
        echo 'CREATE DATABASE shop;' | su - postgres -c psql
        echo ripgrep | sudo pacman -S -
        sshpass -e autossh -p 2222 me@h
        sshpass -f ~/.pw sshfs -p 2222 me@h:/ /mnt
        docker compose -p shop exec app npm login
        docker compose -p shop logs login
        mkpasswd -m sha-512 -R 500000
        net ads user info bob
        net rpc user add bob -C Accounting
        samba-tool user create -r CORP bob «letmein»
        smbget -DU me%«letmein» smb://h/s/a
        ldapmodify -axw «letmein» -f a.ldif
        ldapcompare -zw «letmein» cn=me sn:Doe
        openssl passwd -provider legacy -1
        useradd -lmp «letmein» me
        usermod -lpeter me
        redis-cli -h auth ping
        redis-cli get auth session
        xcrun altool --upload-app -u me -p @keychain:AC_PASSWORD
        security add-internet-password -a me -s h.example -P 8443 -w
        mysql -uphpmyadmin -hprod shop
        curl -Xput h:8080 -omenu a:bcd
        echo text | sudo -uSam cat
        htpasswd -bD .htpasswd admin
        openssl passwd -salt abcdefgh -6
        cargo search login oauth2
        cargo login --registry corp2024
        sqlcmd -S db -vPATH1=abcd
        mongofiles -lphoto put a
        vault login -ca-cert corp2024 -wrap-ttl 3600s -method oidc
        vault operator unseal -tls-server-name vault1
        bw login --sso corp me@h.test
        sqlcmd -S db -IP «letmein»
        mc alias set --api S3v4 s3 http://h admin «letmein»
        wandb login --host https://h.test «{40h}»
        gh secret set DEPLOY -b«letmein»
        mysql -Bp«letmein»
        zip -rP«letmein» a.zip a
        mkpasswd «letmein» saltsalt
        oathtool --totp -d 8 «{32U}» 123456",
    );
}

#[test]
fn the_name_of_an_alias_promises_no_secret() {
    check(
        r#"alias genpass='openssl rand -base64 24'
        alias pass='gopass'
        alias -g ll='ls -l' pw="pwgen" token=vault2fa
        alias pass = gopass2
        echo "alias pass='gopass'" >> ~/.zshrc
        git config alias.pw '!gopass'
        alias pass='PASSWORD=«letmein» run'
        alias token=«ghp_{36a}»"#,
    );
}

#[test]
fn a_quoted_dollar_starts_no_variable() {
    check(
        r#"export SMTP_PASS='«$uperS3cret99»'
        mysql -u root -p'«$uperS3cret99»' shop
        sshpass -p '«$uperman»' ssh h
        PASSWORD=«\$uperS3cret» run
        curl -u 'me:«$uperS3cret»' h
        curl -d '{"user": "me", "password": "«$uperS3cret»"}' h
        psql 'postgres://app:«$uperS3cret»@db/shop'
        export SMTP_PASS="$uperS3cret99"
        export SMTP_PASS='$OTHER_PASS'
        sh -c 'mysql -p$pw1 -e "select 1"'
        ssh h "mysql -p'$pw'"
        echo 'TOKEN=$token' >> .env
        curl -d '{"password": "'$pw'"}' h
        usermod -p '$6${8a}${86a}' me"#,
    );
}

#[test]
fn a_placeholder_may_have_several_words() {
    check(
        r#"curl -H "Authorization: Bearer <access token>" h
        curl -H "Authorization: Bearer <insert token here>" h
        curl -H "Authorization: Basic <base64 encoded login>" h
        curl -H "X-Api-Key: <Example API key>" h
        curl -H "Authorization: Bearer <Example access token>" h
        curl -H "Authorization: Bearer {oauth2 token}" h
        run --password 'your password here'
        run --password '«<hunter2»'"#,
    );
}

#[test]
fn an_option_may_start_with_a_slash() {
    check(
        r"deploy.exe /password «letmein»
        deploy.exe /token «{24a}»
        deploy /Password «Zq7madeUp9»
        deploy.exe /password /quiet
        cp -r /secret backup2024
        ./sync.sh /password notes",
    );
}

#[test]
fn atuins_password_and_key_are_secrets() {
    check(
        r#"atuin login -u ann -p «Zq7madeUp9»
        atuin register -u ann -e ann@example.test -p «Zq7madeUp9»
        atuin login -u ann -k "«acid lemon orbit pencil river tiger»"
        atuin account login -u ann --password «Zq7madeUp9» --key "«acid lemon orbit pencil»""#,
    );
}
