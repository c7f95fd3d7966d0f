package so3lab.internal;

/** Users' text in HTML. */
public final class Html {
  private Html() {}

  /** Returns markup that shows exactly this text, in an element or in a quoted attribute. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
