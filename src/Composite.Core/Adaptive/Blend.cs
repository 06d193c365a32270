namespace Composite.Core;

/// <summary>Moves an estimate towards a rival, locally as far as the rival explains more than noise.</summary>
internal static class Blend
{
    public static void Towards(Workshop shop, Lattice lattice, Field data, Smooth estimate, Smooth rival, BlendTuning tuning)
    {
        using Field gain = shop.Pool.Rent(lattice.Count), size = shop.Pool.Rent(lattice.Count);
        for (int i = 0; i < lattice.Count; i++)
        {
            float change = rival.Values[i] - estimate.Values[i];
            gain[i] = (float)((tuning.Stein * (data[i] - estimate.Values[i]) * change) + (tuning.Energy * change * change) + (tuning.Own * estimate.Deviation[i] * estimate.Deviation[i]) - tuning.Offset);
            size[i] = change * change;
        }

        SeparableFilter window = Candidate.Mean(lattice, tuning.Window);
        using Field g = window.Apply(shop, gain), s = window.Apply(shop, size);
        for (int i = 0; i < lattice.Count; i++)
        {
            float share = Math.Clamp(g[i] / (s[i] + (float)tuning.Ridge), 0, 1);
            estimate.Values[i] += share * (rival.Values[i] - estimate.Values[i]);
            estimate.Deviation[i] += share * (rival.Deviation[i] - estimate.Deviation[i]);
        }
    }
}
