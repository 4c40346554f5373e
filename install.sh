#!/bin/bash
# Builds bisat and installs the command, its manual page and completions, its engines for
# SymbiYosys, and the C libraries with their headers and pkg-config file.
#
#     ./install.sh [PREFIX]      the default is /usr/local; DESTDIR stages a package
set -euo pipefail

if (($# > 1)) || [[ ${1-} == -* ]]; then
    echo "usage: $0 [PREFIX]" >&2
    exit 1
fi
prefix=${1:-/usr/local}
[[ $prefix == /* ]] || prefix=$PWD/$prefix
root=${DESTDIR-}$prefix
source=$(dirname "$0")
target=${CARGO_TARGET_DIR:-$source/target}
built=$target/release

cargo build --release --locked --manifest-path "$source/Cargo.toml" --target-dir "$target"

# Installs standard input, readable by all whatever the umask.
put() {
    install -D -m "${2:-644}" /dev/stdin "$root/$1"
}

put bin/bisat 755 <"$built/bisat"
# SymbiYosys knows its engines by name. These are off the path, so that they shadow nothing.
install -d -m 755 "$root/libexec/bisat"
for engine in aigbmc rIC3 suprove; do
    ln -sf ../../bin/bisat "$root/libexec/bisat/$engine"
done
put lib/libbisat.so 755 <"$built/libbisat.so"
put lib/libbisat.a <"$built/libbisat.a"
# In a folder, since other solvers have an ipasir.h too.
put include/bisat/bisat.h <"$source/include/bisat.h"
put include/bisat/ipasir.h <"$source/include/ipasir.h"
"$built/bisat" manual | put share/man/man1/bisat.1
"$built/bisat" completions bash | put share/bash-completion/completions/bisat
"$built/bisat" completions fish | put share/fish/vendor_completions.d/bisat.fish
"$built/bisat" completions zsh | put share/zsh/site-functions/_bisat
put lib/pkgconfig/bisat.pc <<EOF
prefix=${prefix// /\\ }
libdir=\${prefix}/lib
includedir=\${prefix}/include

Name: bisat
Description: An incremental SAT solver that simplifies its formula at any decision level
Version: $("$built/bisat" --version | cut -d ' ' -f 2)
Cflags: -I\${includedir}/bisat
Libs: -L\${libdir} -lbisat
Libs.private: -lm -ldl -pthread
EOF
echo "Installed bisat under $root."
