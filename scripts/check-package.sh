#!/bin/sh
# Installs the package elsewhere, from a tarball and from the last commit, and uses it there.
set -eu
project=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

expect() {
  wanted=$1
  shift
  printed=$("$@")
  [ "$printed" = "$wanted" ] || { echo "$*: printed \"$printed\", not \"$wanted\"" >&2; exit 1; }
}

try() {
  cd "$(mktemp -d "$scratch/user.XXXXXX")"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --prefer-offline --no-audit --no-fund --loglevel error "$1"
  expect 7054 npx --no-install wgram derive ammeraal "value of 34 + 45 * (67+89) is"
  npx --no-install wgram derive ammeraal "value of 1 + 1 is" --show svg | grep -q '<svg'
  npx --no-install wgram explore --help >/dev/null
  expect site/index.html npx --no-install wgram play anbncn --out site
  grep -q typed.wg site/index.html
  installed=$PWD/node_modules/wgrammar/dist/cli/wgram.js
  (cd "$project" && WGRAM_UNDER_TEST=$installed npx vitest run test/editor/server -t 'includes are followed')
  (cd "$project" && WGRAM_UNDER_TEST=$installed npx vitest run --mode browser --project chromium -t 'a newcomer')

  # The published types must check strictly, with none of the project's own tools installed.
  cat >use.ts <<'END'
import { derive, loadGrammar, type Search } from 'wgrammar';
import 'wgrammar/attribute';
const search: Search = derive(loadGrammar('pair: a symbol, b symbol.'));
for (const { text } of search) console.log(text);
END
  "$project/node_modules/.bin/tsc" --strict --module nodenext --target es2023 use.ts
  expect ab node use.js
}

cd "$project"
npm pack --loglevel error --pack-destination "$scratch" >/dev/null
try "$scratch"/wgrammar-*.tgz
if git -C "$project" rev-parse --verify --quiet HEAD >/dev/null 2>&1; then try "git+file://$project"; fi

# The extension is packed from the copy that was installed last.
cd node_modules/wgrammar/editors/vscode
npm ci --prefer-offline --no-audit --no-fund --ignore-scripts --loglevel error
npm run --silent package >/dev/null
test -s wgrammar.vsix
echo 'The package installs and runs.'
