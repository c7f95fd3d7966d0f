package so3lab.notebook.shell;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import jdk.jshell.execution.LoaderDelegate;
import jdk.jshell.spi.ExecutionControl.ClassBytecodes;
import jdk.jshell.spi.ExecutionControl.ClassInstallException;
import jdk.jshell.spi.ExecutionControl.EngineTerminationException;
import jdk.jshell.spi.ExecutionControl.InternalException;
import jdk.jshell.spi.ExecutionControl.NotImplementedException;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Loads the cells' classes with a call to {@link Stop#check} at the start of each method and before
 * each jump backwards. No loop and no recursion can then go on without meeting one.
 *
 * @param onLoad hears each class's name before any of its code has run
 */
public record Checkpoints(LoaderDelegate loader, Consumer<String> onLoad)
    implements LoaderDelegate {
  /** The place of the low byte of a class file's major version. */
  private static final int VERSION = 7;

  @Override
  public void load(ClassBytecodes[] classes)
      throws ClassInstallException, NotImplementedException, EngineTerminationException {
    loader.load(
        Arrays.stream(classes)
            .map(each -> new ClassBytecodes(each.name(), insert(each.bytecodes())))
            .toArray(ClassBytecodes[]::new));
    Arrays.stream(classes).map(ClassBytecodes::name).forEach(onLoad);
  }

  private static byte[] insert(byte[] original) {
    // ASM refuses the classes of a Java newer than itself, by their number alone.
    byte[] known = original.clone();
    known[VERSION] = Opcodes.V17;
    try {
      ClassWriter writer = new ClassWriter(0);
      new ClassReader(known).accept(new EachMethod(writer), 0);
      byte[] checked = writer.toByteArray();
      checked[VERSION] = original[VERSION];
      return checked;
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return original; // An unknown format, or a method with no room left: it still runs.
    }
  }

  private static final class EachMethod extends ClassVisitor {
    EachMethod(ClassVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public MethodVisitor visitMethod(
        int access, String name, String descriptor, String signature, String[] exceptions) {
      return new MethodVisitor(
          api, super.visitMethod(access, name, descriptor, signature, exceptions)) {
        private final Set<Label> passed = new HashSet<>();

        @Override
        public void visitCode() {
          super.visitCode();
          if (!name.equals("<clinit>")) { // A class whose initialiser throws is lost for good.
            check();
          }
        }

        @Override
        public void visitLabel(Label label) {
          passed.add(label);
          super.visitLabel(label);
        }

        @Override
        public void visitJumpInsn(int opcode, Label target) {
          if (passed.contains(target)) {
            check();
          }
          super.visitJumpInsn(opcode, target);
        }

        /** A case that only says "continue" jumps back from the switch itself. */
        @Override
        public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... cases) {
          check();
          super.visitTableSwitchInsn(min, max, otherwise, cases);
        }

        @Override
        public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] cases) {
          check();
          super.visitLookupSwitchInsn(otherwise, keys, cases);
        }

        private void check() {
          visitMethodInsn(
              Opcodes.INVOKESTATIC, Type.getInternalName(Stop.class), "check", "()V", false);
        }
      };
    }
  }

  @Override
  public void classesRedefined(ClassBytecodes[] classes) {
    loader.classesRedefined(classes);
  }

  @Override
  public void addToClasspath(String path) throws EngineTerminationException, InternalException {
    loader.addToClasspath(path);
  }

  @Override
  public Class<?> findClass(String name) throws ClassNotFoundException {
    return loader.findClass(name);
  }
}
