#!/usr/bin/env bash
# Run a command with the Coq or Rocq of another Debian suite, which is unpacked and not installed:
#
#     proofs/with-coq.sh trixie make proofs
#
# The first run fetches the suite's Coq from the mirror that this machine's apt uses. It stays in
# $COQ_SUITES/SUITE (by default under ~/.cache/doobcodes/coq); delete that folder to fetch it anew.
set -euo pipefail

fail() {
  echo "with-coq.sh: $1" >&2
  exit 2
}

[[ $# -ge 2 && $1 =~ ^[a-z]+$ ]] || fail "usage: with-coq.sh SUITE COMMAND..."
suite=$1
shift
folder=$(realpath -m "${COQ_SUITES:-${XDG_CACHE_HOME:-$HOME/.cache}/doobcodes/coq}/$suite")
root=$folder/root

# Of all that Coq depends on, it runs with these. The rest serve to build plugins.
NEEDED='coq|libcoq-(core|stdlib)|ocaml-base|lib.*-ocaml|libc6|libgmp10|libzstd1'

# This apt has its own sources, lists and cache, and takes nothing to be installed.
download() {
  local mirror packages
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  [[ $mirror ]] || fail "apt knows no Debian mirror; on Debian, run apt-get update first"
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" \
    >sources.list
  mkdir -p lists/partial archives/partial
  local options=(
    -qq -o "Dir::Etc::SourceList=$PWD/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$PWD/lists" -o Dir::State::status=/dev/null
    -o "Dir::Cache=$PWD" -o Dir::Cache::pkgcache=packages.bin -o Acquire::Retries=3
  )
  apt-get "${options[@]}" update --error-on=any
  packages=$(apt-cache "${options[@]}" depends --recurse --important coq libcoq-stdlib |
    grep -xE "$NEEDED")
  apt-get "${options[@]}" download $packages
}

# The programs need the suite's C library, so a script that calls its loader takes the place of each.
unpack() {
  local package program libraries loader
  for package in *.deb; do
    dpkg-deb -x "$package" "$root"
  done
  loader=$(find "$root" -type f -name 'ld-linux*.so*' -print -quit)
  libraries=$(dirname "$loader")
  find "$root" -type f \( -path '*/bin/coq*' -o -path '*/bin/rocq*' -o -name rocqworker \) \
    -print0 >programs
  while read -r -d '' program; do
    mv "$program" "$program.real"
    printf '#!/usr/bin/env bash\nexec %q --library-path %q %q "$@"\n' \
      "$loader" "$libraries" "$program.real" >"$program"
    chmod +x "$program"
  done <programs
}

mkdir -p "$folder"
(
  flock 9
  [[ -e $folder/complete ]] && exit
  rm -rf "$root" "$folder/apt"
  mkdir "$folder/apt"
  cd "$folder/apt"
  download >&2
  unpack
  rm -rf "$folder/apt"
  touch "$folder/complete"
) 9>"$folder/lock"

ocaml=$(dirname "$(find "$root" -type d -name coq-core -path '*/ocaml/*' -print -quit)")
export PATH=$root/usr/bin:$PATH OCAMLFIND_CONF=/dev/null OCAMLPATH=$ocaml:$ocaml/METAS OCAMLLIB=$ocaml
if [[ -d $ocaml/rocq-runtime ]]; then
  export ROCQLIB=$ocaml/coq ROCQRUNTIMELIB=$ocaml/rocq-runtime
else
  export COQLIB=$ocaml/coq COQCORELIB=$ocaml/coq-core
fi
exec "$@"
