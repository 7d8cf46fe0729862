#!/usr/bin/env bash
#SBATCH --job-name=hcspins
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=1-00:00:00
#SBATCH --signal=TERM@180
#SBATCH --no-kill
#SBATCH --requeue
#SBATCH --open-mode=append
#
# Usage: sbatch [OPTIONS] scripts/cluster/slurm.sh SWEEP.conf KEY DIR
# Each task keeps its copy of the run in DIR/node-RANK. All save and stop three minutes before the time limit, and the job puts
# itself back in the queue. You can also submit the same line again, with any number of nodes, to go on.
# Settings: HCSPINS (~/.local/bin/hcspins, or else ~/.dotnet/tools/hcspins), OPTIONS (such as "--failure-timeout 1m"),
# REQUEUES (at most 30), PORT (from the job's number).
set -euo pipefail
[ $# = 3 ] && [ -n "${SLURM_JOB_ID:-}" ] || { echo "usage: sbatch slurm.sh SWEEP.conf KEY DIR" >&2; exit 2; }
[ -n "${HCSPINS:-}" ] || HCSPINS=$(command -v "$HOME/.local/bin/hcspins" || echo "$HOME/.dotnet/tools/hcspins")
command -v "$HCSPINS" > /dev/null || { echo "error: there is no $HCSPINS: set HCSPINS to the program" >&2; exit 2; }
[[ ${REQUEUES:=30} =~ ^[0-9]+$ ]] || { echo "error: REQUEUES must be a number" >&2; exit 2; }
# Jobs that share a machine need different ports.
export HCSPINS PORT=${PORT:-$((20000 + SLURM_JOB_ID % 10000))} OPTIONS=${OPTIONS:-}

# A line "NAME ADDRESS" for each node. SLURM's name for a node need not resolve.
NODES=$(scontrol --oneliner show node "$SLURM_JOB_NODELIST" | sed -nE 's/^NodeName=([^ ]+) .*NodeAddr=([^ ]+).*/\1 \2/p')
export NODES

# If the first task refused the sweep, the others would wait for it.
"$HCSPINS" run "$1" --out "$3/node-0" --listen "0.0.0.0:$PORT" --key "$2" $OPTIONS --dry-run > /dev/null || [ $? != 2 ] || exit 2

# srun's exit code is only the highest of all tasks, so each says on its standard output how it ended.
task() {
  local name address own peers=() command=(run "$1") how="on request" code=0
  while read -r name address; do
    peers+=("$address:$PORT")
    [ "$name" != "$SLURMD_NODENAME" ] || own=$address:$PORT
  done <<< "$NODES"
  [ "$SLURM_PROCID" = 0 ] || command=(join "${peers[@]}")
  [[ $OPTIONS == *--workers* ]] || command+=(--workers "${SLURM_CPUS_PER_TASK:-1}")
  # SLURM signals every process of a task, so the program hears it too.
  trap 'how="by a signal"' TERM USR1 USR2
  "$HCSPINS" "${command[@]}" --listen "0.0.0.0:$PORT" --advertise "$own" --key "$2" --out "$3/node-$SLURM_PROCID" \
    $OPTIONS || code=$?
  case $code in
    0) echo "task ended: complete" ;;
    3 | 138 | 140 | 143) echo "task ended: stopped $how" ;;
    *) echo "task ended: failed with exit code $code"; return $code ;;
  esac
}

finisher= signalled= stopped=
while IFS= read -r line; do
  printf '%s\n' "$line"
  case $line in
    *": task ended: complete")
      [ -z "$finisher" ] || continue
      finisher=${line%%:*}
      # A task that started too late to meet the others would wait for them, and hold the allocation.
      (sleep 20; scancel --signal=TERM "$SLURM_JOB_ID") > /dev/null 2>&1 < /dev/null &
      trap "kill $! 2> /dev/null || true" EXIT ;;
    *": task ended: stopped by a signal") signalled=1 ;;
    *": task ended: stopped on request") stopped=1 ;;
  esac
done < <(srun --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" --no-kill --kill-on-bad-exit=0 --wait=0 --label \
  bash -c "$(declare -f task); task \"\$@\"" task "$@" < /dev/null)

if [ -n "$finisher" ]; then
  echo "The sweep is complete. Its tables, figures and report.html are in $3/node-${finisher// /}"
elif [ -n "$signalled" ] && [ "${SLURM_RESTART_COUNT:-0}" -lt "$REQUEUES" ] && scontrol requeue "$SLURM_JOB_ID"; then
  echo "All work is saved, and the job is back in the queue."
elif [ -n "$signalled$stopped" ]; then
  echo "All work is saved. Submit the same line again to go on."
  exit 3
else
  echo "error: no task has finished the sweep. Their messages are above" >&2
  exit 1
fi
