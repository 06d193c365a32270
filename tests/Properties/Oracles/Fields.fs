/// Fields and lattices as plain arrays and lists, for tests of kernels.
module Fields

open System
open Composite.Core.Kernels
open Composite.Core.Tiles

let internal widths = List.ofArray (Enum.GetValues<VectorWidth>())

// The compiler asks for `new` on a disposable type.
// fsharplint:disable-next-line RedundantNewKeyword
let private pool = new FieldPool()

let internal shopOf (width: VectorWidth) (threads: int) =
    Workshop(Workload(threads, width, null, Threading.CancellationToken.None), pool)

let internal fieldOf (shop: Workshop) (values: float[]) =
    let field = shop.Fields.Rent values.Length
    (Array.map float32 values).AsSpan().CopyTo field.Values
    field

let internal valuesOf (field: Field) =
    Array.map float (field.Values.ToArray())

let internal randoms (seed: int) (count: int) =
    let random = Random seed
    Array.init count (fun _ -> 2.0 * random.NextDouble() - 1.0)

let internal agree (tolerance: float) (expected: float[]) (actual: float[]) (what: string) =
    Check.within tolerance 0.0 (Array.map2 (fun a b -> abs (a - b)) expected actual |> Array.fold max 0.0) what

/// The indices of all cells of a shape, in row-major order.
let internal indices (shape: int list) =
    List.foldBack
        (fun length tails ->
            [
                for i in 0 .. length - 1 do
                    for tail in tails -> i :: tail
            ])
        shape
        [ [] ]

let internal offset (shape: int list) (index: int list) =
    List.fold2 (fun sum length i -> sum * length + i) 0 shape index

let internal latticeOf (shape: int list) (spacing: float list) =
    Lattice(Array.ofList shape, Array.ofList spacing)
