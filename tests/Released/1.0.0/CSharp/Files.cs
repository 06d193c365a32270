namespace Released;

internal static class Files
{
    public static void Run()
    {
        Is([(int)AxisKind.Space, (int)AxisKind.Series, (int)AxisKind.Channel], 0, 1, 2);
        Is([(int)EmptyRows.Skip, (int)EmptyRows.Missing, (int)TableKind.Matrix, (int)TableKind.Points], 0, 1, 0, 1);
        SampleType[] types =
        [
            .. new[] { SampleType.UInt1, SampleType.UInt2, SampleType.UInt4, SampleType.UInt8, SampleType.UInt16 },
            .. new[] { SampleType.UInt32, SampleType.UInt64, SampleType.Int8, SampleType.Int16, SampleType.Int32 },
            .. new[] { SampleType.Int64, SampleType.Float16, SampleType.Float32, SampleType.Float64 },
        ];
        Holds(types.Select(type => (int)type).SequenceEqual(Enumerable.Range(0, 14)));

        var folder = Directory.CreateTempSubdirectory("composite-");
        try
        {
            Datasets(name => Path.Combine(folder.FullName, name));
            Tables(Path.Combine(folder.FullName, "table.csv"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Datasets(Func<string, string> file)
    {
        var grid = Fitting.Noisy;
        ImmutableArray<string> warnings = GridFile.Write(path: file("a.npy"), grid: grid);
        Holds(warnings.IsEmpty && GridFile.ReadGrid(path: file("a.npy"), options: null).Equals(grid));
        Holds(GridFile.Read(file("a.npy"), new() { LastAxis = AxisKind.Series }).Grids.Length == 40);
        GridFileException failure = Throws<GridFileException>(() => GridFile.Read(file("absent.npy")));
        IOException general = failure;
        Holds(failure.Path == file("absent.npy") && general.Message.Length > 0);

        var data = new Dataset(grid: grid);
        Holds(data is { Channels: 1, Counts: null, HasAlpha: false, IsColour: false, Warnings: [] });
        Is(data.Axes, AxisKind.Space, AxisKind.Space);
        Is(data.Shape, 48, 40);
        Is(data.WithGrids(grids: [Fitting.Truth]).Grids, Fitting.Truth);
        Is(data.Map(change: _ => Fitting.Truth).Grids, Fitting.Truth);
        Is(data.WithSpacing(spacing: [1, 2]).Grids[0].Spacing, 1.0, 2.0);

        DatasetFit fit = data.Fit(estimator: new AdaptiveEstimator(), progress: null, cancellation: default);
        Fitting.Denoised(fit.Estimate.Grids[0]);
        Is(fit.StandardError.Shape, 48, 40);
        Is(fit.Direction!.Shape, 48, 40, 2);
        Holds(fit.Fits is [{ Noise: GaussianNoise }] && !fit.Warnings.IsDefault);
        Holds(fit.ToString().Length > 0 && data.ToString().Length > 0);

        var level = Grid.Sample([6, 5], _ => 7);
        var colour = Dataset.OfColour(red: level, green: level, blue: level).WithDepth(depth: SampleType.UInt8);
        foreach (string name in new[] { "b.png", "b.tif" })
        {
            Holds(GridFile.Write(path: file(name), data: colour).IsEmpty);
            Dataset read = GridFile.Read(path: file(name), options: new ReadOptions());
            Holds(read is { IsColour: true, Channels: 3, Depth: SampleType.UInt8 } && read.Grids[2][1, 1] == 7);
        }
    }

    private static void Tables(string path)
    {
        var options = new ReadOptions
        {
            Bins = null,
            DecimalMark = ',',
            Delimiter = ';',
            EmptyRows = EmptyRows.Skip,
            Header = false,
            LastAxis = null,
            Table = TableKind.Matrix,
        };
        Holds(options is { Bins: null, DecimalMark: ',', Delimiter: ';', EmptyRows: EmptyRows.Skip });
        Holds(options is { Header: false, LastAxis: null, Table: TableKind.Matrix });
        File.WriteAllText(path, "1,5;2\n\n3;4\n");
        Holds(GridFile.ReadGrid(path, options).Values is [1.5, 2, 3, 4]);

        File.WriteAllText(path, "x,y\n0,1\n0.1,3\n1,5\n");
        var binned = GridFile.Read(path, new() { Table = TableKind.Points, Bins = [2] });
        Holds(binned.Grids[0].Values is [2, 5] && binned.Counts!.Values is [2, 1]);
    }
}
