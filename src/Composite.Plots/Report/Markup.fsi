namespace Composite

open System.Collections.Generic
open Giraffe.ViewEngine

/// The pieces that all reports are made of. Every string that they take stays text.
[<RequireQualifiedAccess>]
module internal Markup =
    /// A number with three digits, or all of those before the point.
    val number: value: float -> string

    /// A share, from 0 to 1, in percent. Less than all is never 100%.
    val percent: share: float -> string

    /// A paragraph of sentences.
    val prose: sentences: string list -> XmlNode

    /// A judgement in a box, green if it is good, and the advice that follows from it.
    val verdict: good: bool -> judgement: string -> advice: string list -> XmlNode

    /// Large figures, each above what it measures.
    val figures: items: (string * string) list -> XmlNode

    /// A table of names and values.
    val facts: rows: (string * string) seq -> XmlNode

    /// Side by side, if the page is wide enough.
    val beside: nodes: XmlNode list -> XmlNode

    /// JSON for the page's scripts to read.
    val json: text: string -> XmlNode

    /// A chart above the sentences of its caption.
    val chart: caption: string list -> chart: Plotly.NET.GenericChart -> XmlNode

    /// A chart of half the page's width.
    val small: panel: Panel -> Plotly.NET.GenericChart

    /// The whole page: a heading with a line on the data, the warnings, the content and the settings.
    val page:
        heading: string ->
        subject: string ->
        warnings: string seq ->
        settings: KeyValuePair<string, string> seq ->
        content: XmlNode list ->
            string
