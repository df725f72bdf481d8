# Shared by the scripts here. Each works in a temporary folder outside the checkout, which is removed at the end.
set -euo pipefail
export DOTNET_CLI_UI_LANGUAGE=en DOTNET_NOLOGO=1 MSBUILDTERMINALLOGGER=off

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Runs a command, and shows its output only if it fails.
quietly() {
    "$@" > "$work/log" 2>&1 || { cat "$work/log"; echo "failed: $*"; exit 1; }
}

# Sets $feed and $package. TSD_FEED names a folder of packages to use in place of packing.
pack() {
    feed=${TSD_FEED:-$work/feed}
    [ -n "${TSD_FEED:-}" ] || quietly dotnet pack "$root/TransseriesDsl.sln" -c Release -o "$feed"
    version=$(basename "$feed"/TransseriesDsl.[0-9]*.nupkg .nupkg)
    package="<ItemGroup><PackageReference Include=\"TransseriesDsl\" Version=\"${version#TransseriesDsl.}\" /></ItemGroup>"
}

# project NAME FRAMEWORK PROPERTIES LINES: writes a C# 9 project that treats warnings as errors.
# It restores into a folder of its own, since NuGet would keep an earlier package of the same version.
project() {
    mkdir -p "$1"
    cat > "$1/$1.csproj" <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>$2</TargetFramework>
    <LangVersion>9</LangVersion>
    <Nullable>enable</Nullable>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
    <GenerateDocumentationFile>true</GenerateDocumentationFile>
    <NuGetAudit>false</NuGetAudit>
    <RestorePackagesPath>$work/packages</RestorePackagesPath>
    <RestoreAdditionalProjectSources>${feed:-}</RestoreAdditionalProjectSources>
    $3
  </PropertyGroup>
  $4
</Project>
PROJECT
}

# The same for the program in scripts/consumer, which checks its own results.
program() {
    project "$1" "$2" "<OutputType>Exe</OutputType>$3" "$4"
    cp "$root"/scripts/consumer/*.cs "$1"
}

runtime_identifier() {
    dotnet --info | awk '$1 == "RID:" { print $2 }'
}

# Builds the project in this folder, and keeps what the compiler was told in arguments.rsp.
record_compiler_arguments() {
    quietly dotnet build --no-incremental -p:UseSharedCompilation=false -v:normal "$@"
    grep -m1 -E 'csc(\.dll"?)? /noconfig' "$work/log" | sed 's|.* /noconfig||' > arguments.rsp
}
