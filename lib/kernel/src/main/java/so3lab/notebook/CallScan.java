package so3lab.notebook;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import so3lab.notebook.Toolbox.Call;

/**
 * Reads an answer's compiled code, and follows it through the student's own methods, lambdas and
 * classes to the calls that leave them. Other libraries cannot be watched as they run.
 *
 * <p>A variable that holds data is not followed, since outside an answer anything may be called.
 */
final class CallScan {
  /** Stands for every method of a class. */
  private static final String ALL = "*";

  /** Stands for the lambdas and method references that a class makes, without its other code. */
  private static final String LAMBDAS = "→";

  private final Class<?> home;
  private final Set<String> read = new HashSet<>();
  private final List<Call> found = new ArrayList<>();

  private CallScan(Class<?> home) {
    this.home = home;
  }

  /** Returns the calls that can be reached from this method, in the order of the code. */
  static List<Call> from(StackFrame entry) {
    CallScan scan = new CallScan(entry.getDeclaringClass());
    scan.read(entry.getDeclaringClass(), entry.getMethodName() + entry.getDescriptor());
    return scan.found;
  }

  private void read(Class<?> type, String wanted) {
    if (!read.add(type.getName() + "." + wanted)) {
      return;
    }
    ClassVisitor methods =
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String generics, String[] exceptions) {
            boolean isWanted = wanted.equals(ALL) || wanted.equals(name + descriptor);
            return isWanted || wanted.equals(LAMBDAS) ? new Body(isWanted) : null;
          }
        };
    compiled(type).ifPresent(code -> code.accept(methods, ClassReader.SKIP_DEBUG));
    for (Class<?> parent : parents(type)) {
      if (isOwn(parent) && !wanted.equals(LAMBDAS)) {
        read(parent, wanted);
      }
    }
  }

  /** The instructions of one method. */
  private final class Body extends MethodVisitor {
    private final boolean withPlainCalls;

    Body(boolean withPlainCalls) {
      super(Opcodes.ASM9);
      this.withPlainCalls = withPlainCalls;
    }

    @Override
    public void visitMethodInsn(int code, String owner, String name, String descriptor, boolean i) {
      if (withPlainCalls) {
        call(owner, name, descriptor, code == Opcodes.INVOKESTATIC);
      }
    }

    @Override
    public void visitInvokeDynamicInsn(String name, String descriptor, Handle how, Object... args) {
      for (Object argument : args) {
        if (argument instanceof Handle target && target.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
          boolean isStatic = target.getTag() == Opcodes.H_INVOKESTATIC;
          call(target.getOwner(), target.getName(), target.getDesc(), isStatic);
        }
      }
    }

    @Override
    public void visitFieldInsn(int code, String owner, String name, String descriptor) {
      if (withPlainCalls && code == Opcodes.GETSTATIC) {
        load(owner).filter(CallScan.this::isOwn).ifPresent(type -> variable(type, name));
      }
    }
  }

  private void call(String owner, String name, String descriptor, boolean isStatic) {
    Class<?> type = load(owner).orElse(null);
    if (type == null || type.isArray()) {
      return;
    }
    boolean isNew = name.equals("<init>");
    Call call = new Call(type.getName(), name);
    if (isOwn(type)) {
      read(type, isNew ? ALL : name + descriptor); // An object's methods may be called unseen.
    } else if (!call.isIn("so3lab") || ((isStatic || isNew) && !isWatched(call))) {
      found.add(call); // An object of so3lab's that was not made here is an input, and is free.
    }
  }

  /** SO3 is seen as it runs, which is fairer: a call that is never made costs nothing. */
  private static boolean isWatched(Call call) {
    return call.isIn("so3lab.geometry.SO3") || call.isIn("so3lab.notebook");
  }

  /** Follows a variable of the notebook, if it holds a lambda or an object of an own class. */
  private void variable(Class<?> owner, String name) {
    Object value;
    try {
      Field field = owner.getDeclaredField(name);
      value = field.trySetAccessible() ? field.get(null) : null;
    } catch (ReflectiveOperationException inherited) {
      return;
    }
    if (value != null && isOwn(value.getClass().getNestHost())) {
      Class<?> type = value.getClass();
      if (type.isHidden()) { // A lambda's class is named after the one that holds its code.
        String maker = type.getName().replaceAll("\\$\\$Lambda.*", "");
        load(maker).ifPresent(holder -> read(holder, LAMBDAS));
      } else {
        read(type, ALL);
      }
    }
  }

  private boolean isOwn(Class<?> type) {
    return type.getClassLoader() == home.getClassLoader()
        && Objects.equals(
            type.getProtectionDomain().getCodeSource(), home.getProtectionDomain().getCodeSource());
  }

  private Optional<Class<?>> load(String name) {
    try {
      return Optional.of(Class.forName(name.replace('/', '.'), false, home.getClassLoader()));
    } catch (ClassNotFoundException | LinkageError e) {
      return Optional.empty(); // Nor can the answer call it.
    }
  }

  private static List<Class<?>> parents(Class<?> type) {
    List<Class<?>> parents = new ArrayList<>(List.of(type.getInterfaces()));
    Optional.ofNullable(type.getSuperclass()).ifPresent(parents::add);
    return parents;
  }

  private static Optional<ClassReader> compiled(Class<?> type) {
    try (InputStream in =
        type.getResourceAsStream("/" + type.getName().replace('.', '/') + ".class")) {
      if (in == null) {
        return Optional.empty();
      }
      byte[] bytes = in.readAllBytes();
      // ASM refuses a Java newer than itself, though the instructions read here never change.
      bytes[6] = 0;
      bytes[7] = Opcodes.V17;
      return Optional.of(new ClassReader(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
