namespace HardcoreSpins.Reports.Dashboard;

/// <summary>The page's own files, which are embedded in the program.</summary>
internal static class PageFiles
{
    /// <summary>The file at a request's path; null if there is none.</summary>
    public static (Stream Content, string ContentType)? Open(string path)
    {
        var name = path == "/" ? "/index.html" : path;
        var content = name == "/plotly.js"
            ? PlotlyDrawing.OpenScript()
            : typeof(PageFiles).Assembly.GetManifestResourceStream("dashboard" + name);
        return content is null ? null : (content, ContentTypeOf(name));
    }

    private static string ContentTypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".css" => "text/css; charset=utf-8",
        ".svg" => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
}
