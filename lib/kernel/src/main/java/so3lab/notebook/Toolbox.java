package so3lab.notebook;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What an answer may call.
 *
 * @param allowed classes, methods and packages, as in "SO3", "SO3.hat" and "org.ejml", or "*"
 * @param otherLibraries whether whatever lies outside so3lab is free to use
 */
record Toolbox(List<String> allowed, boolean otherLibraries) {
  static final Toolbox BASIC = new Toolbox(List.of("Batch", "Matrix", "SO3.identity"), true);

  /** Java, ND4J, and what the kernels put into a cell's code or offer for printing. */
  private static final List<String> FREE =
      List.of(
          "java", "jdk.jshell.spi", "org.nd4j", "io.github.spencerpark", "org.dflib.jjava", "REPL");

  /** These reach other code by its name, so nothing tells what they call. */
  private static final List<String> INDIRECT =
      List.of(
          "java.beans",
          "java.lang.reflect.Constructor",
          "java.lang.reflect.Method",
          "java.lang.invoke.MethodHandles$Lookup");

  /** A method, with its class's full name. */
  record Call(String type, String method) {
    boolean isIn(String scope) {
      return type.equals(scope) || type.startsWith(scope + ".");
    }

    String simpleType() {
      return type.replaceAll(".*[.$]", "");
    }

    @Override
    public String toString() {
      return method.equals("<init>") ? simpleType() : simpleType() + "." + method;
    }
  }

  Toolbox with(String... names) {
    return new Toolbox(
        Stream.concat(allowed.stream(), Stream.of(names)).distinct().toList(), otherLibraries);
  }

  Toolbox withoutOtherLibraries() {
    return new Toolbox(allowed, false);
  }

  boolean allowsAll() {
    return allowed.contains("*");
  }

  /** Returns why an answer that makes this call earns nothing. */
  Optional<String> refusal(Call call) {
    if (allowsAll() || isListed(call)) {
      return Optional.empty();
    }
    String ours = String.join(", ", allowed);
    if (call.isIn("so3lab")) {
      return Optional.of(
          "your answer calls the library's %s, which earns no marks here. Of so3lab it may use %s"
              .formatted(call, ours));
    }
    boolean isFree = FREE.stream().anyMatch(call::isIn) && INDIRECT.stream().noneMatch(call::isIn);
    return otherLibraries || isFree
        ? Optional.empty()
        : Optional.of(
            "your answer calls %s, of %s, which earns no marks here. It may use plain Java, ND4J, %s"
                .formatted(call, call.type.replaceAll("\\.[^.]*$", ""), ours));
  }

  private boolean isListed(Call call) {
    // Rot is SO3 for the class Matrix, so a method of the one stands for its twin in the other.
    Stream<String> names =
        call.type.equals("so3lab.geometry.Rot")
            ? Stream.of("Rot", "SO3")
            : Stream.of(call.simpleType());
    return allowed.stream().anyMatch(call::isIn)
        || names.anyMatch(
            name -> allowed.contains(name) || allowed.contains(name + "." + call.method));
  }
}
