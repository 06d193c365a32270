/// What keeps memory safe when threads fail.
module Adaptive.Threads

open System
open System.Threading
open Expecto
open Composite.Core.Kernels
open Composite.Core.Tiles

let private twoThreads = Workload(2, Simd.Widest, null, CancellationToken.None)

[<Tests>]
let tests =
    testList
        "threads and tiles"
        [
            test "an interrupt leaves a batch only after its last job has ended" {
                use started = new ManualResetEventSlim()
                use interrupted = new ManualResetEventSlim()
                let ended, endedOnLeaving = ref false, ref None

                let job (caller: Thread) (_: int) =
                    if Thread.CurrentThread = caller then
                        started.Wait()
                        interrupted.Set()
                        caller.Interrupt()
                    else
                        started.Set()
                        interrupted.Wait()
                        Thread.Sleep 200
                        ended.Value <- true

                let caller =
                    Thread(fun () ->
                        let self = Thread.CurrentThread

                        try
                            twoThreads.For(2, Action<int>(job self))
                            Thread.Sleep 0
                        with :? ThreadInterruptedException ->
                            endedOnLeaving.Value <- Some ended.Value)

                caller.Start()
                caller.Join()
                Expect.equal endedOnLeaving.Value (Some true) "the other job had ended"
            }

            test "a field that is disposed of twice is lent once" {
                // The compiler asks for `new` on a disposable type.
                // fsharplint:disable-next-line RedundantNewKeyword
                use pool = new FieldPool()
                let first = pool.Rent 100
                first.Dispose()
                let second = pool.RentZeros 100
                first.Dispose()
                (pool.Rent 100).Values.Fill 1.0f
                Expect.allEqual (second.Values.ToArray()) 0.0f "the second loan is untouched"
            }

            test "tiles cover each cell once" {
                let shape = [| 37; 5; 90 |]

                for tiling in
                    [
                        Tiling.Regular(shape, [| 8; 5; 32 |])
                        Tiling.Even(shape, 16, Halo(6, 4))
                        Tiling.Fewest(shape, 4, Halo(2, 2))
                    ] do
                    let cells =
                        [
                            for tile in 0 .. tiling.Count - 1 do
                                for row in tiling[tile].RowOffsets shape do
                                    yield! [ row .. row + tiling[tile].Shape[2] - 1 ]
                        ]

                    Expect.isGreaterThan tiling.Count 8 "the number of tiles"
                    Expect.equal (List.sort cells) [ 0 .. 37 * 5 * 90 - 1 ] "the cells"
            }

            test "tiles are joined as far as the memory of a cube allows" {
                let halo = Halo(32, 8)

                for shape, count in [ [| 256; 256; 256 |], 4; [| 200; 200; 200 |], 2; [| 20; 500; 500 |], 1 ] do
                    let tiling = Tiling.Fewest(shape, 128, halo)
                    Expect.equal tiling.Count count $"the tiles of %A{shape}"

                    for tile in 0 .. count - 1 do
                        let cells = Seq.reduce (*) (halo.Around(tiling[tile], shape).Shape)
                        Expect.isLessThanOrEqual cells (192 * 192 * 192) $"the cells of a tile of %A{shape}"
            }
        ]
