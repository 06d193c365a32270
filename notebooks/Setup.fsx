// Every notebook starts here. `dotnet fsi build.fsx notebooks` builds these libraries.
#I "../artifacts/notebooks/lib"
#r "Composite.Core.dll"
#r "Composite.IO.dll"
#r "Composite.FSharp.dll"
#r "Composite.Plots.dll"
#r "DynamicObj.dll"
#r "MathNet.Numerics.dll"
#r "Plotly.NET.dll"
#r "System.Numerics.Tensors.dll"

// Plotly.NET asks for a newer FSharp.Core than notebook kernels carry, and works with theirs.
System.Runtime.Loader.AssemblyLoadContext.Default.add_Resolving (fun _ name ->
    if name.Name = "FSharp.Core" then
        typeof<unit>.Assembly
    else
        null)

Composite.Notebook.enable ()
