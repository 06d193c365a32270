namespace Composite

open System.Collections.Generic
open Giraffe.ViewEngine

/// The pieces that all reports share.
module internal ReportPage =
    /// A chart, drawn by the page's one copy of plotly.js.
    val picture: chart: Plotly.NET.GenericChart -> XmlNode

    /// A table of names and values.
    val facts: rows: (string * string) seq -> XmlNode

    /// The pictures and checks of a fit, with its name and its data.
    val part: name: string * data: Grid * fit: Fit -> XmlNode

    /// The whole page, with the settings after the content.
    val page: heading: string -> settings: KeyValuePair<string, string> seq -> content: XmlNode list -> string

/// One HTML page about a fit, which works offline: the pictures, the noise model, a check that the residual looks like
/// noise, the warnings and the settings. All text that you pass stays text.
[<AbstractClass; Sealed>]
type Report =
    /// <summary>The page for one grid.</summary>
    /// <param name="title">The heading, such as the name of the file.</param>
    /// <param name="settings">Names and values to list, in order.</param>
    /// <param name="data">The noisy values.</param>
    /// <param name="fit">Their fit.</param>
    static member Html: title: string * settings: KeyValuePair<string, string> seq * data: Grid * fit: Fit -> string

    /// <summary>The page for one or more fits of the C# API, such as the channels of an image.</summary>
    /// <param name="title">The heading, such as the name of the file.</param>
    /// <param name="settings">Names and values to list, in order.</param>
    /// <param name="parts">The name, which may be empty, the noisy values and the fit of each grid.</param>
    static member Html:
        title: string * settings: KeyValuePair<string, string> seq * parts: struct (string * Grid * Core.Fit) seq ->
            string
