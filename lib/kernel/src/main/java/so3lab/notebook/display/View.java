package so3lab.notebook.display;

import java.util.List;
import java.util.StringJoiner;
import so3lab.internal.Html;

/**
 * One output, built up in HTML and in plain text side by side. The HTML sets no colour and needs no
 * style sheet, so it reads in any theme, in an untrusted notebook and on GitHub.
 */
public final class View {
  private final StringBuilder html = new StringBuilder();
  private final StringJoiner text = new StringJoiner("\n");

  public View add(String markup, String plain) {
    html.append(markup);
    text.add(plain);
    return this;
  }

  /** Adds a line in bold, unless it is null or blank. */
  View heading(String line) {
    return line == null || line.isBlank()
        ? this
        : add("<div><b>" + Html.escape(line) + "</b></div>", line);
  }

  /** Adds a line of small print. */
  View caption(String line) {
    return add("<div><small>" + Html.escape(line) + "</small></div>", line);
  }

  View add(Grid grid) {
    return add(grid.html(), grid.text());
  }

  /** Adds the grid, and its size if part of it is left out. */
  public View grid(Grid grid) {
    add(grid);
    return grid.omission().isEmpty() ? this : caption(grid.omission());
  }

  /** Adds each line under a label such as "Note". */
  View remarks(String label, List<String> lines) {
    for (String line : lines) {
      add(
          "<div style=\"margin:4px 0\"><b>" + label + ":</b> " + Html.escape(line) + "</div>",
          label + ": " + line);
    }
    return this;
  }

  /** Adds an error's text, in the colour that JupyterLab gives to errors. */
  public View error(String lines) {
    return add(
        "<pre class=\"so3lab-error\" style=\"margin:4px 0;padding:8px;white-space:pre-wrap;"
            + "background:var(--jp-rendermime-error-background)\">"
            + Html.escape(lines)
            + "</pre>",
        lines);
  }

  /** The classes keep MathJax 2 and 3 from reading a $ in a name as mathematics. */
  public String html() {
    return "<div class=\"tex2jax_ignore mathjax_ignore\">" + html + "</div>";
  }

  public String text() {
    return text.toString();
  }
}
