namespace Composite.Core.Paper.Selection;

/// <summary>How the selection estimators print.</summary>
internal static class EstimatorText
{
    /// <summary>
    /// A title, then those of an estimator's own options that are not null, then the options of all estimators.
    /// </summary>
    public static string Of(Estimator estimator, string title, params FormattableString?[] options)
    {
        string?[] parts =
        [
            title,
            .. options.OfType<FormattableString>().Select(FormattableString.Invariant),
            estimator.Noise?.ToString(),
            .. estimator.Requests,
            estimator.Threads is { } threads ? $"{threads} thread{(threads == 1 ? "" : "s")}" : null,
            estimator.Fill ? "filling missing cells" : null,
        ];
        return string.Join("; ", parts.OfType<string>());
    }
}
