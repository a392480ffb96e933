namespace WindServerless.Mapping.Terrain;

/// <summary>The names of what can be known about the ground, at a station or in a cell. They also appear in messages.</summary>
internal static class Layer
{
    /// <summary>The cell's own roughness length.</summary>
    public const string Roughness = "roughness";

    /// <summary>Over 2.5 km.</summary>
    public const string LocalRoughness = "local roughness";

    /// <summary>Over 10 km.</summary>
    public const string RegionalRoughness = "regional roughness";

    public const string LogRegionalRoughness = "log of regional roughness";

    /// <summary>Over 2 km. It tells a mast at sea from one on a pier.</summary>
    public const string Surroundings = "surroundings";

    public const string Elevation = "elevation";

    /// <summary>What the power law of <c>midw</c> takes for the ground's height.</summary>
    public const string Altitude = "altitude";

    public const string ShearExponent = "NDVI";

    public const string SeaDistance = "distance to the sea";

    public const string Coriolis = "Coriolis parameter";

    /// <summary>Whether a station's own stated roughness takes this layer's place.</summary>
    public static bool IsLocalRoughness(string layer) => layer is Roughness or LocalRoughness;
}
