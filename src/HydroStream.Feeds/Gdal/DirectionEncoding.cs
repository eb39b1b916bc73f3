namespace HydroStream.Feeds.Gdal;

/// <summary>The ways in which a flow-direction raster numbers a cell's eight neighbours.</summary>
internal enum DirectionEncoding
{
    /// <summary>Powers of two, clockwise from 1 for east.</summary>
    Esri,

    /// <summary>1 to 8, clockwise from north.</summary>
    Clockwise,

    /// <summary>PCRaster's local drain directions, laid out as a numeric keypad.</summary>
    Ldd,
}
