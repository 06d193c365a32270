namespace Released;

internal static class Theory
{
    public static void Run()
    {
        var s = new Smoothness(gamma: 1, beta: 2);
        Same(s, s with { }, s == new Smoothness(1, 2) && s != new Smoothness(2, 2));
        Holds(s is { Gamma: 1, Beta: 2, Effective: 1, Regime: Regime.Improved, LocalModel: LocalModel.SingleIndex });
        Holds(s.Zone(dimension: 2) == Zone.P1);
        Is([(int)Zone.P1, (int)Zone.P2, (int)Zone.P3, (int)Zone.P4], 0, 1, 2, 3);
        Is([(int)Regime.Slow, (int)Regime.Inactive, (int)Regime.Improved], 0, 1, 2);
        Is([(int)LocalModel.Unstructured, (int)LocalModel.SingleIndex], 0, 1);
        Is([(int)LocalModel.IsolatedRoughness, (int)LocalModel.Unknown], 2, 3);

        double scale = 0.01 * Math.Sqrt(Math.Log(100));
        Near(Rate.Scale(epsilon: 0.01), scale);
        Near(Rate.Exponent(dimension: 2, smoothness: s), 4.0 / 7);
        Near(Rate.IsotropicExponent(dimension: 2, smoothness: s), 0.5);
        Near(Rate.Minimax(dimension: 2, smoothness: s, epsilon: 0.01), Math.Pow(scale, 4.0 / 7));
        Near(Rate.Isotropic(dimension: 2, smoothness: s, epsilon: 0.01), Math.Sqrt(scale));
        Holds(Balance.Paper(dimension: 2, smoothness: s, epsilon: 0.01, c1: 1) is > 0 and <= 1);
        Holds(Balance.Lightest(dimension: 2, smoothness: s, epsilon: 0.01, c1: 1) is > 0 and <= 1);

        Directions();
        Weights(s);
        Functions(s);
    }

    private static void Directions()
    {
        var slant = new Direction(3, 4);
        Same(slant, slant with { }, slant == new Direction(vector: [3, 4]) && !(slant != slant with { }));
        ImmutableArray<ImmutableArray<double>> frame = slant.Frame;
        Holds(slant.Dimension == 2 && frame.Length == 2);
        Near(slant.Components[0], 0.6);
        Near(slant.ToFrame(3, 4)[0], 5);
        Near(slant.FromFrame(point: slant.ToFrame(point: [1, 2]))[1], 2);
        Near(slant.FromFrame(5, 0)[1], 4);
        Near(Direction.OfAngle(angle: 0.3).AngleTo(other: Direction.Axis(dimension: 2, axis: 0)), 0.3);

        var net = new DirectionNet(directions: [slant]);
        Same(net, net with { }, net == net with { } && !(net != net with { }));
        Is(net.Directions, slant);
        Holds(DirectionNet.Even(dimension: 3, count: 6) is { Dimension: 3, Count: 6 });
        Holds(DirectionNet.Covering(dimension: 2, epsilon: 0.5).Count > 1);
    }

    private static void Weights(Smoothness s)
    {
        var axis = Direction.Axis(2, 0);
        Weight box = Weight.OfSteps(dimension: 2, smoothness: s, lambda: 0.1, u: [0.1], v: [0.25]);
        Same(box, box with { }, box == box with { } && !(box != box with { }));
        Holds(box is { Dimension: 2, Lambda: 0.1, Steps: 1, Zone: Zone.P1 } && box.Smoothness == s);
        Is(box.U, 0.1);
        Is(box.V, 0.25);
        Near(box.L1, 1);
        Near(box.L2, Math.Sqrt(10));
        Near(box.ValueAt(0, 0) + box.ValueAt(point: [1, 1]), 10);
        Near(box.Apply(x => x[0], 2, 3) + box.Apply(function: x => x[1], point: [2, 3]), 5);
        Near(box.Rotate(direction: Direction.OfAngle(0.3)).Direction.AngleTo(axis), 0.3);
        Near(Weight.Create(dimension: 2, smoothness: s, lambda: 0.1).Integral, 1);
        Near(Weight.Lightest(dimension: 2, smoothness: s, lambda: 0.1).Integral, 1);
        ImmutableArray<WeightBox> boxes = box.Boxes;
        Near(boxes[0].Height, 10);

        var piece = new WeightBox(AlongFrom: 0, AlongTo: 1, AcrossFrom: 2, AcrossTo: 3, Sign: 1, Height: 5);
        var moved = piece with { AlongFrom = 1, AlongTo = 2, AcrossFrom = 3, AcrossTo = 4, Sign = -1, Height = 6 };
        Same(piece, piece with { }, piece == piece with { } && piece != moved);
        Holds(piece is { AlongFrom: 0, AlongTo: 1, AcrossFrom: 2, AcrossTo: 3, Sign: 1, Height: 5 });
        Holds(moved is (AlongFrom: 1, AlongTo: 2, AcrossFrom: 3, AcrossTo: 4, Sign: -1, Height: 6));

        var window = new Window(smoothness: s, lambda: 0.1, direction: axis);
        Same(window, window with { }, window == window with { } && !(window != window with { }));
        Holds(window.Smoothness == s && window.Lambda == 0.1 && window.Direction == axis);
        Holds(window.Contains(0, 0) && !window.Contains(point: [1, 1]));
        Holds(window.Multiple(0, 0) == 0 && window.Multiple(point: [1, 1]) > 1);
    }

    private static void Functions(Smoothness s)
    {
        var link = new LinkFunction(gamma: 1, value: u => 2 * u, derivative: _ => 2);
        Same(link, link with { }, link == link with { } && link != LinkFunction.Identity);
        Holds(link.Gamma == 1 && link.ValueAt(u: 3) == 6 && link.DerivativeAt(u: 3) == 2);
        Near(new LinkFunction(2, u => u * u).DerivativeAt(1), 2);
        Near(LinkFunction.Power(gamma: 0.5).ValueAt(-0.25), 0.5);
        Near(LinkFunction.SignedPower(gamma: 0.5).ValueAt(-0.25), -0.5);
        Holds(LinkFunction.Lacunary(gamma: 0.5).Gamma == 0.5);

        var axis = Direction.Axis(2, 0);
        var index = new IndexFunction(dimension: 2, beta: 2, value: x => x[0], gradient: _ => [1, 0]);
        Same(index, index with { }, index == index with { } && index != new IndexFunction(2, 2, x => x[1]));
        Holds(index is { Dimension: 2, Beta: 2 } && index.ValueAt(3, 4) == 3 && index.GradientAt(3, 4) is [1, 0]);
        Near(IndexFunction.Linear(direction: axis).ValueAt(point: [0.3, 0.4]), 0.3);
        Holds(IndexFunction.Sphere(dimension: 2, radius: 0.5).GradientAt(point: [0.3, 0.4]).Length == 2);
        Holds(IndexFunction.Radial(dimension: 3, beta: 1.5) is { Dimension: 3, Beta: 1.5 });
        Holds(IndexFunction.Curved(direction: axis, beta: 1.5).Beta == 1.5);
        Holds(IndexFunction.Lacunary(direction: axis, beta: 1.5).Beta == 1.5);

        var g = new CompositeFunction(link: link, index: index) { Smoothness = s };
        Same(g, g with { }, g == g with { } && !(g != g with { }));
        Holds(g.Link == link && g.Index == index && g.Smoothness == s);
        Near(g.ValueAt(0.3, 0.4) + g.ValueAt(point: [0.1, 0]), 0.8);
        Near(g.Sample(shape: [2, 2], spacing: [1, 1])[1, 0] + g.Sample([2, 2])[1, 1], 2);
        Holds(g.DirectionAt(0, 0) == axis && g.DirectionAt(point: [0, 0]) == axis);
        Holds(g.WindowAt(0.1, 0, 0) == g.WindowAt(lambda: 0.1, point: [0, 0]));
        Func<double[], double> approximant = g.ApproximantAt(0, 0);
        Near(approximant([0.3, 0.4]) + g.ApproximantAt(point: [0, 0])([0.1, 0]), 0.8);
    }
}
