package so3lab.notebook.shell;

import java.lang.reflect.AccessibleObject;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Reaches the few parts of IJava and JShell that the kernel needs and they do not offer. */
public final class Private {
  private Private() {}

  public static Object get(Object owner, Class<?> declarer, String field) {
    try {
      return opened(declarer.getDeclaredField(field)).get(owner);
    } catch (ReflectiveOperationException e) {
      throw missing(declarer, field, e);
    }
  }

  public static void set(Object owner, Class<?> declarer, String field, Object value) {
    try {
      opened(declarer.getDeclaredField(field)).set(owner, value);
    } catch (ReflectiveOperationException e) {
      throw missing(declarer, field, e);
    }
  }

  /** Calls the one method of this name that the owner's own class declares. */
  public static Object call(Object owner, String method, Object... arguments) {
    try {
      for (var candidate : owner.getClass().getDeclaredMethods()) {
        if (candidate.getName().equals(method)) {
          return opened(candidate).invoke(owner, arguments);
        }
      }
      throw new NoSuchMethodException(method);
    } catch (ReflectiveOperationException e) {
      throw missing(owner.getClass(), method, e);
    }
  }

  /** Does what only buys speed or comfort, unless this JDK lacks the part that it reaches for. */
  public static void ifPossible(Runnable nicety) {
    try {
      nicety.run();
    } catch (IllegalStateException | IllegalArgumentException | ClassCastException changed) {
      Logger.getLogger(Private.class.getName()).log(Level.FINE, "Left out on this JDK.", changed);
    }
  }

  private static <T extends AccessibleObject> T opened(T member) throws IllegalAccessException {
    if (!member.trySetAccessible()) {
      throw new IllegalAccessException("Its package is not open: install the kernel again.");
    }
    return member;
  }

  private static IllegalStateException missing(Class<?> type, String member, Exception cause) {
    return new IllegalStateException(type.getName() + "." + member + ": " + cause, cause);
  }
}
