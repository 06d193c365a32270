/// Makes the packages, and tries them as a user would: the manual's samples and the tool, outside the repository.
module Packages

#load "Shell.fsx"

open System
open System.IO
open System.Text.RegularExpressions
open Shell

let feed: string = Path.Combine(root, "artifacts", "packages")

let version: string =
    Regex
        .Match(File.ReadAllText(Path.Combine(root, "Directory.Build.props")), "<Version>(.+)</Version>")
        .Groups[1].Value

/// NuGet never looks at a feed again for a version that it has cached.
let private forgetCached (package: string) : unit =
    let cache =
        match Environment.GetEnvironmentVariable "NUGET_PACKAGES" with
        | null -> Path.Combine(Environment.GetFolderPath Environment.SpecialFolder.UserProfile, ".nuget", "packages")
        | folder -> folder

    let cached = Path.Combine(cache, package.ToLowerInvariant(), version)

    if Directory.Exists cached then
        Directory.Delete(cached, true)

let pack () : unit =
    dotnet [ "pack"; "Composite.sln"; "--output"; feed ]

    for package in Directory.GetFiles(feed, $"*.%s{version}.nupkg") do
        forgetCached (Path.GetFileName(package).Replace($".%s{version}.nupkg", ""))

/// Each page of the manual that has code in a language, with its blocks of that code.
let private samples (language: string) : (string * string list) list =
    [
        for page in
            Path.Combine(root, "README.md")
            :: List.ofArray (Directory.GetFiles(Path.Combine(root, "docs"), "*.md")) do
            let blocks =
                Regex.Matches(File.ReadAllText page, $"(?ms)^```%s{language}\\r?\\n(.*?)^```")

            if blocks.Count > 0 then
                Path.GetFileNameWithoutExtension page, [ for block in blocks -> block.Groups[1].Value ]
    ]

let private runScripts (folder: string) : unit =
    let prelude = $"#r \"nuget: Composite.Plots, %s{version}\"\nopen Composite\n"

    // The README's reader brings a file.
    let input =
        """Grid.sample [ 64; 80 ] (fun x -> 128.0 + 60.0 * sin (4.0 * x[0] + x[1]))
|> Noise.add (Noise.gaussian 10.0) 1
|> Grid.save "noisy.png"
"""

    for name, blocks in ("input", [ input ]) :: samples "fsharp" do
        let code = String.concat "\n" blocks

        File.WriteAllText(
            Path.Combine(folder, $"%s{name}.fsx"),
            (if code.StartsWith "#r" then code else prelude + code)
        )

        runIn folder [] "dotnet" [ "fsi"; $"%s{name}.fsx" ]

let private runPrograms (folder: string) : unit =
    let project =
        $"""<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="Composite.IO" Version="%s{version}" />
  </ItemGroup>
</Project>"""

    // A page's F# is one script, but each block of C# is a whole program.
    for name, blocks in samples "csharp" do
        for code in blocks do
            let home = Directory.CreateDirectory(Path.Combine(folder, name)).FullName
            File.WriteAllText(Path.Combine(home, "Sample.csproj"), project)
            File.WriteAllText(Path.Combine(home, "Program.cs"), code)
            runIn folder [] "dotnet" [ "run"; "--project"; home ]

let private runTool (folder: string) : unit =
    runIn
        folder
        []
        "dotnet"
        [
            "tool"
            "install"
            "Composite.Cli"
            "--version"
            version
            "--source"
            feed
            "--tool-path"
            "tool"
        ]

    let composite = runIn folder [] (Path.Combine(folder, "tool", "composite"))
    composite [ "denoise"; "noisy.png"; "-o"; "clean.png"; "--report"; "report.html" ]
    composite [ "weight"; "--gamma"; "1.5"; "--beta"; "2"; "--dim"; "2"; "--lambda"; "0.05" ]

let tryOut () : unit =
    pack ()

    inScratchFolder (fun folder ->
        let sources =
            $"""<configuration><packageSources><add key="composite" value="%s{feed}" /></packageSources></configuration>"""

        File.WriteAllText(Path.Combine(folder, "nuget.config"), sources)
        runScripts folder
        runPrograms folder
        runTool folder

        for result in [ "fit.html"; "clean.png"; "report.html" ] do
            if not (File.Exists(Path.Combine(folder, result))) then
                raise (BuildException $"The installed packages did not write %s{result}."))
