# Reads the user's options for submit.sh, which sources this file.

fail() {
  printf 'error: %s\n  fix: %s\n' "$1" "$2" >&2
  exit 2
}

# Sets `words` from the variable named $1. Quotes group words, and a backslash protects a space or a
# quote. Every other character stands for itself.
split_words() {
  local rest=${!1} word
  local single="^'([^']*)'" double='^"([^"]*)"' escaped="^\\\\([[:space:]'\"])" plain="^([^[:space:]'\"])"
  words=()
  while [[ $rest =~ ^[[:space:]]*([^[:space:]].*)$ ]]; do
    rest=${BASH_REMATCH[1]} word=
    [[ $rest != '~'* ]] || echo "note: ~ in $1 is not expanded; write the whole path if you mean a home folder" >&2
    while [[ $rest == [![:space:]]* ]]; do
      [[ $rest =~ $single || $rest =~ $double || $rest =~ $escaped || $rest =~ $plain ]] ||
        fail "$1 has a quote that is not closed: $rest" "close it, or put a backslash before it"
      word+=${BASH_REMATCH[1]} rest=${rest:${#BASH_REMATCH[0]}}
    done
    words+=("$word")
  done
}

# The full name of an option that needs care. sbatch takes any prefix that is not ambiguous.
long_name() {
  local names name shortest
  for names in array:ar chdir:ch clusters:cluster comment:comm dependency:dep job-name:j quiet:qu test-only:te wait:wait wrap:wr; do
    name=--${names%:*} shortest=--${names#*:}
    [[ $1 != "$shortest"* || $name != "$1"* ]] || echo "$name"
  done
}

# Sorts sbatch's options into `for_array`, `for_gathering` and `for_both`, and takes out `throttle`,
# `clusters` and the jobs' `folder`.
sort_sbatch_options() {
  for_array=() for_gathering=() for_both=() throttle='' clusters='' folder=.
  # sbatch would apply these two variables to both jobs.
  set -- ${SBATCH_ARRAY_INX:+"--array=$SBATCH_ARRAY_INX"} ${SBATCH_WAIT+--wait} "$@"
  unset SBATCH_ARRAY_INX SBATCH_WAIT
  local typed name value
  while (($#)); do
    typed=("$1") name='' value=''
    shift
    case ${typed[0]} in
      # Letters that take no value may have others joined to them.
      -[HOQsvW]?*) set -- "${typed[0]:0:2}" "-${typed[0]:2}" "$@" && continue ;;
      -a*) name=--array value=${typed[0]:2} ;;
      -D*) name=--chdir value=${typed[0]:2} ;;
      -d*) name=--dependency value=${typed[0]:2} ;;
      -J*) name=--job-name value=${typed[0]:2} ;;
      -M*) name=--clusters value=${typed[0]:2} ;;
      -Q) name=--quiet ;;
      -W) name=--wait ;;
      --*=*) name=$(long_name "${typed[0]%%=*}") value=${typed[0]#*=} ;;
      --*) name=$(long_name "${typed[0]}") ;;
    esac
    if [[ $name =~ ^--(array|chdir|clusters|comment|dependency|job-name)$ && -z $value && ${typed[0]} != *= ]]; then
      (($#)) || fail "${typed[0]} in SBATCH_ARGS has no value" "give it one"
      typed+=("$1") value=$1
      shift
    fi
    case $name in
      --array)
        [[ $value =~ ^(0-$((SHARDS - 1)))?(%[1-9][0-9]*)?$ ]] ||
          fail "--array=$value does not fit SHARDS=$SHARDS, which sets the array's indexes" \
            "write --array=%8 to run at most 8 shards at once"
        throttle=${BASH_REMATCH[2]}
        ;;
      --clusters) clusters=$value ;;
      --chdir) folder=$value for_both+=("${typed[@]}") ;;
      --dependency) for_array+=("${typed[@]}") ;;
      --wait) for_gathering+=("${typed[@]}") ;;
      # It would hide the array's number, which the gathering job needs. sbatch prints nothing else here.
      --quiet) ;;
      --test-only) fail "--test-only submits no array to gather" "try your options with sbatch --test-only --wrap=true" ;;
      --wrap) fail "--wrap would replace the sweep's own script" "remove it; the jobs inherit your environment" ;;
      *) for_both+=("${typed[@]}") ;;
    esac
  done
}
