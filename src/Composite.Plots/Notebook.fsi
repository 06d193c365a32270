namespace Composite

open Plotly.NET

/// Pictures as the values of notebook cells.
[<RequireQualifiedAccess>]
module Notebook =
    /// A caption and a chart for a grid, a weight, a fit or a chart, and None for any other value.
    val tryPicture: value: objnull -> (string * GenericChart) option

    /// Makes .NET Interactive show those values as pictures. Outside a notebook it does nothing.
    val enable: unit -> unit
