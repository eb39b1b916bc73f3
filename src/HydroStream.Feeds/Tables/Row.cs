namespace HydroStream.Feeds.Tables;

/// <summary>A row that is not empty, with its line number in the file.</summary>
internal sealed record Row(int Line, string[] Cells)
{
    /// <summary>A column beyond the end of the row is empty.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The cells that are not empty, with a blank between them.</summary>
    public string Text => string.Join(' ', Cells.Where(cell => cell.Length > 0));

    public bool IsComment =>
        (Cells[0].StartsWith('#') && Cells[0] != "#N/A") || Cells[0].StartsWith("//", StringComparison.Ordinal);

    /// <summary>Cleans the cells in place and makes a row of them. Returns null when all are empty.</summary>
    public static Row? FromRawCells(int line, string[] cells)
    {
        var hasContent = false;
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = Clean(cells[i]);
            hasContent |= cells[i].Length > 0;
        }
        return hasContent ? new Row(line, cells) : null;
    }

    public override string ToString() => Sheet.Excerpt(string.Join(", ", Cells).TrimEnd(',', ' '));

    /// <summary>Spreadsheets protect text as ="…" or with a leading apostrophe.</summary>
    private static string Clean(string cell)
    {
        const char ZeroWidthSpace = '\u200B';
        var trimmed = cell.Trim();
        return trimmed is ['=', '"', .. var inner, '"'] ? inner : trimmed.Trim('\'', ZeroWidthSpace);
    }
}
