// A model of format version 1 loads, and predicts what it did when it was saved. It has every kind of term, a feature
// on a logarithmic scale, and both processes. Processors differ in their rounding.
Regression model = RegressionFile.Read(Path.Join(AppContext.BaseDirectory, "version-1.json"));
Table saved = Table.Read(Path.Join(AppContext.BaseDirectory, "version-1.csv"));
double[][] variables = [.. model.Names.Select(saved.Numbers)];
for (int row = 0; row < saved.Rows; row++)
{
    Prediction now = model.Predict(Array.ConvertAll(variables, column => column[row]));
    var (lower, upper) = now.Interval(0.95);
    foreach (
        var (name, value) in new[]
        {
            ("estimate", now.Estimate),
            ("lower", lower),
            ("upper", upper),
            ("index", now.Index),
        }
    )
    {
        if (!(Math.Abs(value - saved.Numbers(name)[row]) < 1e-7))
        {
            Console.Error.WriteLine($"A promise of 1.1.0 is broken: the {name} of row {row + 1} is now {value}.");
            return 1;
        }
    }
}

Console.WriteLine("A model of version 1 predicts as it did.");
return 0;
