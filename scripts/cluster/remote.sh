# What launch-ssh.sh does on a host, in plain sh. It sets named, address, port and peers, and options if the user gave any.
set -e
umask 077
cd
hcspins=${named:-$HOME/.local/bin/hcspins}
installed=$hcspins
[ -n "$named" ] || [ -e "$hcspins" ] || [ ! -e .dotnet/tools/hcspins ] || hcspins=$HOME/.dotnet/tools/hcspins
# Workstations may share one home directory. The unit has the same names, with %H for the host's.
pool=$HOME/hcspins/pool-$(uname -n)
usual_log=$pool.log
settings=$HOME/.config/hcspins/$(uname -n).env
pool_key=$HOME/.config/hcspins/cluster.key
unit=$HOME/.config/systemd/user/hcspins.service

fail() { echo "$1" >&2; exit 3; }
need_program() { command -v "$hcspins" > /dev/null || fail "there is no $hcspins: copy it with 'launch-ssh.sh install'"; }

# Reads the file $1, whose checksum is $2, into $draft beside it.
receive() {
  mkdir -p "$(dirname "$1")"
  draft=$1.$(uname -n).$$
  trap 'rm -f "$draft"' EXIT
  cat > "$draft"
  [ "$(cksum < "$draft")" = "$2" ] || fail "$1 did not arrive whole"
}

take() { receive "$1" "$2"; mv -f "$draft" "$1"; }

# ---- The program

# Tries on the program $1 all that a node needs of this host: the store, the hashes, the report and a key. `--version` needs none.
try_program() {
  trial=$(mktemp -d "$HOME/.hcspins-trial.XXXXXX") || return 1
  echo 'sizes = [8], models = [{ delta = 0.5pi }], thermalization = 10, bins = 10, bin-size = 10' > "$trial/trial.conf"
  trial_code=0
  { "$1" run "$trial/trial.conf" --out "$trial/run" --workers 1 && "$1" key "$trial/key"; } \
    < /dev/null > /dev/null 2> "$trial/log" || trial_code=$?
  [ $trial_code = 0 ] || tail -n 3 "$trial/log" >&2
  rm -rf "$trial"
  return $trial_code
}

has_program() {
  case $installed in */*) ;; *) fail "to install, REMOTE_HCSPINS must be a path" ;; esac
  [ -f "$installed" ] && [ "$(cksum < "$installed")" = "$1" ] || exit 1
  version=$("$installed" --version) && try_program "$installed" || fail "$installed does not run here"
  echo "has $version already"
}

take_program() {
  receive "$installed" "$1"
  chmod 755 "$draft"
  version=$("$draft" --version) || fail "it does not run here: give the file from scripts/package.sh for $(uname -sm)"
  try_program "$draft" || fail "it starts here, but cannot run a sweep, and so was not installed"
  mv -f "$draft" "$installed"
  echo "installed $version as $installed"
}

# ---- A pool

take_pool_key() { take "$pool_key" "$1"; }

take_unit() {
  [ ! -e "$unit" ] || grep -q '^EnvironmentFile=.*%H\.env$' "$unit" ||
    fail "$unit has its own command. Stop it and move it away first: the new unit's heading says how to carry on its sweep"
  take "$unit" "$1"
}

is_serving() { "$hcspins" status "$pool" 2> /dev/null | sed -n 1p | grep -F ': running, ' > /dev/null; }
has_unit() { [ -f "$settings" ] && systemctl --user is-enabled --quiet hcspins 2> /dev/null; }

# Prints the path that the last line $1=PATH of the host's settings names, or $2 if there is no such line.
path_in_settings() {
  grep -q "^[[:space:]]*$1[[:space:]]*=" "$settings" || { printf '%s\n' "$2"; return; }
  path=$(sed -n "s/[[:space:]]*\$//; s/^[[:space:]]*$1[[:space:]]*=[[:space:]]*//p" "$settings" | tail -n 1)
  case $path in \"*\" | \'*\') path=${path#?}; path=${path%?} ;; esac
  case $path in '' | /*) printf '%s\n' "$path" ;; *) printf '%s\n' "$HOME/$path" ;; esac
}

find_pool() {
  has_unit || return 0
  out=$(path_in_settings OUT "$pool")
  pool=${out:-$pool}
}

# Waits for a node that lives as long as the command "$@" succeeds. It takes its directory before its port, so it may yet end.
await_node() {
  until is_serving; do "$@" || return 1; sleep 1; done
  sleep 2
  "$@"
}

start_unit() {
  # A unit from before the setting LOG writes to the journal, as does one for which that is empty.
  log=
  if grep -qs '^Environment=LOG=' "$unit"; then log=$(path_in_settings LOG "$usual_log"); fi
  old_lines=0
  [ ! -f "$log" ] || old_lines=$(wc -l < "$log")

  systemctl --user "$1" hcspins
  if await_node systemctl --user is-active --quiet hcspins; then
    echo "started by systemd; the pool is $pool${log:+, and the log $log}"
    return
  fi
  if [ -f "$log" ]; then
    tail -n "+$((old_lines + 1))" "$log" | tail -n 5 >&2
    fail "the node has ended: see $log, and $settings"
  fi
  systemctl --user status hcspins --lines 5 --no-pager >&2 || true
  fail "the node has ended and left no log: see $settings. 'launch-ssh.sh enable-pool' installs a unit that keeps one"
}

enable_pool() {
  need_program
  systemctl --user daemon-reload || fail "your account has no systemd here: 'start-pool' does without, but not after a boot"
  ! grep -qsE '^(COMMAND|KEY|OUT)=' "$settings" || fail "$settings starts a node of its own: stop that, and move the file away"
  # What the user has added to the settings stays, and so do the options unless new ones are given.
  {
    grep -svE "^(HCSPINS|ADDRESS|PORT|PEERS${options+|OPTIONS})=" "$settings" || true
    printf '%s\n' "HCSPINS=$(command -v "$hcspins")" "ADDRESS=$address" "PORT=$port" "PEERS=$peers" ${options+"OPTIONS=$options"}
  } > "$settings.new"
  mv -f "$settings.new" "$settings"
  systemctl --user enable --quiet hcspins
  # It may be one from start-pool, which systemd does not know.
  if is_serving; then "$hcspins" stop "$pool" 2> /dev/null; fi
  start_unit restart
  [ -e "/var/lib/systemd/linger/$(id -un)" ] || loginctl enable-linger ||
    fail "the node will run only while you are logged in, until an administrator runs 'loginctl enable-linger $(id -un)'"
}

start_pool() {
  need_program
  find_pool
  if is_serving; then echo 'running already'; return; fi
  if has_unit; then start_unit start; return; fi
  mkdir -p "$pool"
  eval "set -- ${options:-}"
  nohup "$hcspins" serve $peers --listen "0.0.0.0:$port" --advertise "$address:$port" --key "$pool_key" --out "$pool" "$@" \
    >> "$pool.log" 2>&1 < /dev/null &
  await_node kill -0 $! 2> /dev/null || fail "$(tail -n 3 "$pool.log")"
  echo "started; the pool is $pool, and the log $pool.log"
}

need_pool() { need_program; find_pool; [ -d "$pool" ] || fail "there is no pool in $pool"; }

status_pool() {
  need_pool
  text=$("$hcspins" status "$pool")
  printf '%s\n' "$text" | sed -n 1p
}

stop_pool() {
  need_pool
  if is_serving; then said=$("$hcspins" stop "$pool" 2>&1) || fail "$said"; fi
  # A node that has failed would come back in a minute.
  if has_unit; then systemctl --user stop hcspins; fi
  echo stopped
}

disable_pool() {
  stop_pool > /dev/null
  # The unit stays enabled, for the other hosts of a shared home directory.
  [ ! -f "$settings" ] || mv -f "$settings" "$settings.off"
  echo 'stopped for good'
}

# ---- One sweep, whose file's name is $1

sweep_home() { here=$HOME/hcspins/${1%.*}/$address; }
enter() { sweep_home "$1"; cd "$here" 2> /dev/null || fail "$1 was never started here: there is no $here"; }
is_running() { [ -f pid ] && ps -ww -o args= -p "$(cat pid)" | grep -F -- "--out $here/run" > /dev/null; }

take_for_sweep() { sweep_home "$1"; take "$here/$2" "$3"; }

start_sweep() {
  need_program
  enter "$1"
  if is_running; then echo 'running already'; return; fi
  if [ "$2" = run ]; then set -- run "./$1"; else set -- join $peers; fi
  eval "set -- \"\$@\" ${options:-}"
  nohup "$hcspins" "$@" --listen "0.0.0.0:$port" --advertise "$address:$port" --key key --out "$here/run" \
    > results.txt 2>> log < /dev/null &
  echo $! > pid
  sleep 4
  is_running || wait $! || fail "$(tail -n 3 log)"
  echo "started; the log is $here/log"
}

status_sweep() {
  need_program
  enter "$1"
  text=$("$hcspins" status ./run)
  printf '%s\n' "$text" | sed -n 1p
}

stop_sweep() {
  enter "$1"
  if is_running; then kill "$(cat pid)"; fi
  while is_running; do sleep 1; done
  echo stopped
}
