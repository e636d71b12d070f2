#!/bin/sh
# Prints the flags that link cmocka with $CC. If the system has none, unpacks Debian's packages for
# the compiler's target into the folder $1, and changes nothing else.
set -eu
dir=$1
mkdir -p "$dir"

links() {
    printf '#include <%s.h>\n' stdarg stddef stdint setjmp cmocka >"$dir/probe.c"
    echo 'int main(void) { print_message("%d", 0); return 0; }' >>"$dir/probe.c"
    $CC "$dir/probe.c" "$@" -o "$dir/probe" 2>/dev/null && echo "$@"
}

unpacked() {
    for lib in "$dir"/usr/lib/*/libcmocka.so; do
        links "-I$dir/usr/include" "-L${lib%/*}" "-Wl,-rpath,${lib%/*}" -lcmocka && return
    done
    return 1
}

download() {
    case $($CC -dumpmachine) in
    aarch64*) arch=arm64 ;;
    *) arch=$(dpkg --print-architecture) ;;
    esac
    mkdir -p "$dir/lists/partial" "$dir/cache"
    cat >"$dir/apt.conf" <<END
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
#clear APT::Architectures;
APT::Architecture "$arch";
Dir::State::Lists "$(cd "$dir" && pwd)/lists";
Dir::Cache "$(cd "$dir" && pwd)/cache";
Debug::NoLocking "true";
APT::Sandbox::User "$(id -un)";
END
    (cd "$dir" && apt-get -qq -c apt.conf update &&
        apt-get -qq -c apt.conf download libcmocka-dev libcmocka0) || return 1
    for package in "$dir"/*.deb; do dpkg-deb -x "$package" "$dir"; done
    rm -rf "$dir/lists" "$dir/cache"
}

links -lcmocka && exit
# shellcheck disable=SC2046 # the flags are separate words
links $(pkg-config --cflags --libs cmocka 2>/dev/null) && exit
unpacked && exit
if command -v apt-get >/dev/null; then
    echo "  cmocka is not installed; unpacking Debian's package into $1" >&2
    download >&2 && unpacked && exit
fi
echo "The tests need cmocka. Install libcmocka-dev (Debian, Ubuntu), libcmocka-devel (Fedora," >&2
echo "openSUSE), cmocka-dev (Alpine) or cmocka (Arch, Homebrew, FreeBSD)." >&2
exit 1
