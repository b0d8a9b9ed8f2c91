# shellcheck shell=sh
# What the scripts for editor/ share. It goes after common.sh.

extension=${root:?}/editor/vscode

# Installs the packages of the extension's lock file, unless they are there.
need_node_packages() {
  cmp -s "$extension/package-lock.json" "$extension/node_modules/installed-lock.json" && return 0
  command -v npm >/dev/null || need npm
  if [ "$(node -p 'parseInt(process.versions.node)')" -lt 20 ]; then
    say "The VS Code extension is built with Node.js 20 or later, and this is $(node --version)."
    exit 2
  fi
  say "Installing the extension's packages in editor/vscode/node_modules"
  (cd "$extension" && quietly npm ci)
  cp "$extension/package-lock.json" "$extension/node_modules/installed-lock.json"
}
