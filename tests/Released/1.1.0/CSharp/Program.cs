// What 1.1.0 adds to the C# API, as a program would use it.
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

Grid truth = Grid.Sample([48, 40], x => 3 + Math.Sin((3 * x[0]) + x[1]));
Grid noisy = new GaussianNoise(0.1).AddTo(truth, 1);
double[] x = [.. Enumerable.Range(1, 200).Select(i => Math.Sqrt(i))],
    y = [.. x.Select((at, i) => Math.Sin(at) + (0.05 * Math.Sin(i * i)))];
DirectoryInfo folder = Directory.CreateTempSubdirectory();
try
{
    Grids();
    Noises();
    Questions();
    Parts();
    Regressions();
    Tables();
}
finally
{
    folder.Delete(recursive: true);
}

Console.WriteLine("The C# API keeps the promises of 1.1.0.");

static void Holds(bool condition, [CallerArgumentExpression(nameof(condition))] string text = "")
{
    if (!condition)
    {
        throw new InvalidOperationException($"A promise of 1.1.0 is broken: {text}");
    }
}

void Grids()
{
    Grid grid = Grid.From<ushort>(shape: [1, 2, 2], values: [1, 2, 0, 3, 4], strides: [0, 3, 1], spacing: [1, 2, 2])
        .WithOrigin(origin: [0, 10, 20], descending: [false, true, false]);
    Holds(grid[0, 1, 0] == 3 && grid.Slice(0, 0)[1, 1] == 4 && grid.Coordinate(axis: 1, index: 1) == 8);
    Holds(grid.Origin[2] == 20 && grid.Descending[1]);
    int[] copy = new int[4];
    grid.CopyTo<int>(destination: copy, strides: null);
    Holds(copy is [1, 2, 3, 4]);
    Holds(Dataset.OfComplex(real: noisy, imaginary: truth).IsComplex);
    GridFile.Write(Path.Join(folder.FullName, "movie.npz"), Grid.Sample([3, 8, 8], point => point[1]));
    Dataset movie = GridFile.Read(Path.Join(folder.FullName, "movie.npz"), new ReadOptions { Variable = "data" });
    Holds(movie.WithTime(Frames.Apart).Grids.Length == 3 && movie.WithTime(frames: Frames.Together).Grids.Length == 1);
}

void Noises()
{
    GaussianNoise model = new GaussianNoise(0.1)
        .WithCorrelation(NoiseCorrelation.OfNeighbours(0.3, 0))
        .WithLevels(new LevelCurve(levels: [2, 4], factors: [1, 2]))
        .WithPlaces(truth)
        .WithOutliers(new Outliers(share: 0.01, height: 10))
        .WithChannelCorrelation(0.5);
    Holds(model is { Outliers: { Share: 0.01, Height: 10 }, ChannelCorrelation: 0.5, Rounding: 0, ByPlace: not null });
    Holds(model.ByLevel is { Levels: [2, 4], Factors: [1, 2] } curve && curve.At(level: 4) == 2);
    Holds(Math.Abs(new NoiseCorrelation(kernel: model.Correlation!.Kernel).At(1, 0) - 0.3) < 0.01);
    Holds(model.AddToChannels(signals: [truth, truth], seed: 1).Count == 2);
    Holds(UnknownNoise.Auto.Resolve(noisy) is GaussianNoise);
    Grid magnitudes = new RicianNoise(sigma: 0.1) { Correlation = null }.AddTo(truth, 1);
    Holds(UnknownNoise.Rician.Resolve(magnitudes) is RicianNoise { Sigma: > 0.05 and < 0.2 });
    Estimator set = new AdaptiveEstimator
    {
        Strength = 2,
        Spikes = SpikeHandling.Remove,
        Stripes = Stripes.Rows,
        Period = 360,
    };
    Estimator derived = EstimatorOptions.WithStrength(estimator: new AdaptiveEstimator(), strength: 2);
    derived = EstimatorOptions.WithPeriod(EstimatorOptions.WithSpikes(derived, SpikeHandling.Remove), period: 360);
    Holds(EstimatorOptions.WithStripes(derived, Stripes.Rows) == set && set.Stripes != Stripes.Columns);
    Estimator paper = EstimatorOptions.WithAutoLambda(new MinimaxEstimator(new Smoothness(1, 2)));
    Holds(paper is MinimaxEstimator { AutoLambda: true });
    (Fit real, Fit imaginary) = new AdaptiveEstimator { Spikes = SpikeHandling.Keep }.FitComplex(noisy, noisy);
    Holds(Risk.Rmse(truth, real.Estimate) < 0.1 && Risk.Rmse(truth, imaginary.Estimate) < 0.1);
}

void Questions()
{
    Fit fit = new AdaptiveEstimator().Fit(noisy);
    (Grid lower, Grid upper) = fit.Interval(level: 0.9);
    Bounds band = fit.Band(level: 0.9);
    Holds(band.Lower[3, 4] < lower[3, 4] && lower[3, 4] < fit.At(3, 4) && upper[3, 4] < band.Upper[3, 4]);
    Holds(fit.IntervalAt(point: [3, 4], level: 0.9) == (lower[3, 4], upper[3, 4]) && fit.Rmse < 0.1);
    Holds(fit.Gradient() is { Components.Length: 2, StandardErrors.Length: 2 } && fit.Hessian().Components.Length == 3);
    Holds(fit.Refine(factor: 2).Estimate.Shape is [95, 79]);
    Holds(Math.Abs(new AdaptiveEstimator().FitCurve(x: x, y: y).At(5) - Math.Sin(5)) < 0.05);
    double[][] points = [.. x.Select(at => new[] { at })];
    Holds(new AdaptiveEstimator().FitPoints(points: points, values: y).Estimate.Count == 200);
    DatasetFit whole = new Dataset(noisy).Fit(new AdaptiveEstimator());
    Holds(whole.Interval(level: 0.9).Lower.Grids[0].Equals(lower));
    Holds(whole.Band(level: 0.9).Upper.Grids[0].Equals(band.Upper));
}

void Parts()
{
    Decomposition parts = new DecompositionEstimator().Decompose(data: noisy, progress: null, cancellation: default);
    Holds(parts is { Explained: > 0.9, Holds: true, Warnings.IsDefault: false });
    Holds((parts.Offset is null) == (parts.Gain is null));
    Holds(Risk.Rmse(truth, parts.Model) < 0.1 && parts.Share.Count == truth.Count);
    Holds(Decomposition.Of(data: noisy, fit: parts.Fit, threads: 1).Index.Equals(parts.Index));
    Link link = parts.Link;
    Holds(link.Low < 0 && link.High > 0 && link.Places().Length > 1 && link.StandardError(index: 0) > 0);
    Holds(double.IsFinite(link.At(index: 0) + link.Slope(index: 0)));
}

void Regressions()
{
    double[][] points = [.. x.Select((at, i) => new[] { at / 10, Math.Sin(i * i) })];
    double[] responses = [.. points.Select(point => Math.Pow(point[0] + point[1], 2))];
    var regressor = new Regressor
    {
        Names = ["a", "b"],
        Response = "c",
        Threads = 1,
    };
    Regression model = regressor.Fit(points: points, responses: responses, weights: null);
    Holds(model is { Names: ["a", "b"], Response: "c", Count: 200, Importance.Length: 2, Share: >= 0, Link: not null });
    Holds(model.CrossValidatedError < 0.1 && !model.Warnings.IsDefault);
    Holds(Math.Abs(model.Gradient([1, 0])[0] - 2) < 0.2);
    (double estimate, double error, double index, bool extrapolates) = model.Predict(point: [1, 0]);
    Holds(model.PredictAll(points: [[1.0, 0]], threads: 1)[0] == new Prediction(estimate, error, index, extrapolates));
    Holds(model.Predict([1, 0]).Interval(level: 0.9).Upper >= estimate && Math.Abs(model.At(point: [1, 0]) - 1) < 0.1);
    string path = Path.Join(folder.FullName, "model.json");
    RegressionFile.Write(path: path, model: Regression.FromJson(json: model.ToJson()));
    Holds(RegressionFile.Read(path: path).At([1, 0]) == model.At([1, 0]));
    Matrix<double> rows = Matrix<double>.Build.DenseOfRowArrays(points);
    Holds(regressor.FitMatrix(rows, Vector<double>.Build.Dense(responses)).Count == 200);
}

void Tables()
{
    string path = Path.Join(folder.FullName, "log.csv");
    Table made = Table.Of(names: ["a", "b"], columns: [x, x]).WithNumbers("b", y);
    made.Append("e", [.. x.Select(_ => 0.04)]).Append("id", x).Write(path);
    Table table = Table.Read(path, new ReadOptions { X = ["a"], Y = ["b"], Errors = ["e"] });
    Holds(table is { Rows: 200, Names: ["a", "b", "e", "id"], Warnings.IsDefault: false } && table.IndexOf("e") == 2);
    Holds(table.IsNumeric(column: "a") && table.Text(column: "a")[0] == "1" && table.Numbers(column: "a")[3] == 2);
    Holds(table.FindRoles() is [ColumnRole.Coordinate, ColumnRole.Value, ColumnRole.Error, ColumnRole.Other]);
    TableFit fit = table.WithRoles(x: ["a"], y: ["b"], errors: ["e"]).Fit(new AdaptiveEstimator());
    Holds(fit is { Fits.Length: 1, Warnings.IsDefault: false, StandardError.Rows: 200 });
    Holds(fit.WithBand(level: 0.9).Estimate.Names is [.., "b_lower", "b_upper"]);
    Holds(
        fit.WithInterval(level: 0.9).WithGradient().WithHessian().Estimate.Names[4..]
            is ["b_lower", "b_upper", "db/da", "db/da_standard_error", "d2b/da2", "d2b/da2_standard_error"]
    );
}
