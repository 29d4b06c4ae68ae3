package dev.corgi.kie.internal.line.expression;

import dev.corgi.core.internal.graph.Operator;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.drools.base.rule.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * Reads an {@code eval} of the classic compiler's Java dialect, of which Drools keeps no text, from
 * its bytecode. It runs the code on expressions in place of values, and both ways at each branch.
 */
public final class Decompiler {
  private static final int MOST_STEPS = 2000;
  private static final int TEMPLATE_LENGTH = 15;

  /** In the order of the opcodes from ifeq on, and from if_icmpeq on. */
  private static final List<Operator> BRANCHES =
      List.of(
          Operator.EQUAL,
          Operator.NOT_EQUAL,
          Operator.LESS,
          Operator.GREATER_OR_EQUAL,
          Operator.GREATER,
          Operator.LESS_OR_EQUAL);

  private final Bytecode method;
  private final ByteBuffer code;
  private final Map<Integer, Expression> parameters = new HashMap<>();
  private int steps;

  private Decompiler(Bytecode method, Declaration[] declarations, int last) {
    this.method = method;
    code = ByteBuffer.wrap(method.code);
    Unsupported.unless(declarations.length <= method.type.parameterCount());
    for (int i = 0, slot = 0; i < declarations.length; i++) {
      Class<?> type = method.type.parameterType(i);
      Property variable = Property.of(declarations[i], last);
      if (variable != null && variable.type() == Expression.boxed(type)) {
        parameters.put(slot, variable);
      }
      slot += type == long.class || type == double.class ? 2 : 1;
    }
  }

  /**
   * Returns what an eval tests, or null if that is not certain.
   *
   * @param stub its EvalStub, which names the static method that has its code
   * @param last the last position that it may read
   */
  public static @Nullable Expression decompile(Object stub, Declaration[] declarations, int last) {
    ClassLoader loader = stub.getClass().getClassLoader();
    try {
      String file =
          (ask(stub, "getPackageName") + "." + ask(stub, "getRuleClassName")).replace('.', '/')
              + ".class";
      try (InputStream in = loader.getResourceAsStream(file)) {
        return in == null
            ? null
            : new Decompiler(
                    new Bytecode(new DataInputStream(in), ask(stub, "getMethodName"), loader),
                    declarations,
                    last)
                .run(0, new ArrayDeque<>());
      }
    } catch (IOException | ReflectiveOperationException | TypeNotPresentException | Unsupported e) {
      return null;
    }
  }

  private static String ask(Object stub, String getter) throws ReflectiveOperationException {
    return (String) stub.getClass().getMethod(getter).invoke(stub);
  }

  /** Returns the test that the code from some place on amounts to. */
  private Expression run(int start, Deque<Expression> stack) throws ReflectiveOperationException {
    for (int at = start; ; ) {
      Unsupported.unless(++steps < MOST_STEPS);
      int opcode = Byte.toUnsignedInt(code.get(at));
      if (opcode == 172 || opcode == 58 || (opcode >= 75 && opcode <= 78)) {
        // An ireturn, or the astore of the Boolean that Drools' template then returns unboxed.
        Unsupported.unless(
            stack.size() == 1 && (opcode == 172 || endsTemplate(at + (opcode == 58 ? 2 : 1))));
        return asTest(stack.pop());
      } else if (opcode == 167) { // goto
        at += code.getShort(at + 1);
      } else if (opcode >= 148 && opcode <= 152) { // lcmp to dcmpg, which a branch follows
        int branch = Byte.toUnsignedInt(code.get(at + 1));
        Unsupported.unless(branch >= 153 && branch <= 158);
        return fork(compare(stack.pop(), BRANCHES.get(branch - 153), stack), at + 1, stack);
      } else if ((opcode >= 153 && opcode <= 166) || opcode == 198 || opcode == 199) {
        return fork(conditionOf(opcode, stack), at, stack);
      } else {
        at += step(opcode, at, stack);
      }
    }
  }

  /** Tells whether all that is left is {@code return result != null && result}. */
  private boolean endsTemplate(int at) {
    return code.limit() - at <= TEMPLATE_LENGTH;
  }

  private static Expression compare(Expression right, Operator operator, Deque<Expression> stack) {
    return new Expression.Comparison(stack.pop(), operator, right);
  }

  /** Two references that are the same are equal, which is all that an index relies on. */
  private static Expression conditionOf(int opcode, Deque<Expression> stack) {
    if (opcode >= 198) { // ifnull, ifnonnull
      return compare(new Expression.Constant(null), BRANCHES.get(opcode - 198), stack);
    } else if (opcode >= 159) { // if_icmpeq to if_acmpne
      return compare(stack.pop(), BRANCHES.get((opcode - 159) % BRANCHES.size()), stack);
    } else if (stack.getFirst().type() == Boolean.class) {
      return opcode == 153 ? new Expression.Negation(stack.pop()) : stack.pop();
    }
    return compare(new Expression.Constant(0), BRANCHES.get(opcode - 153), stack);
  }

  private Expression fork(Expression jumps, int at, Deque<Expression> stack)
      throws ReflectiveOperationException {
    Expression taken = run(at + code.getShort(at + 1), new ArrayDeque<>(stack));
    Expression passed = run(at + 3, stack);
    return new Expression.Connective(
        true,
        List.of(
            new Expression.Connective(false, List.of(jumps, taken)),
            new Expression.Connective(false, List.of(new Expression.Negation(jumps), passed))));
  }

  /** Runs an instruction that does not jump, and returns its length. */
  private int step(int opcode, int at, Deque<Expression> stack)
      throws ReflectiveOperationException {
    if (opcode >= 1 && opcode <= 20) {
      stack.push(new Expression.Constant(literal(opcode, at)));
      return opcode < 16 ? 1 : opcode == 16 || opcode == 18 ? 2 : 3;
    } else if (opcode >= 21 && opcode <= 45) { // the loads of a local variable
      Expression parameter =
          parameters.get(opcode <= 25 ? Byte.toUnsignedInt(code.get(at + 1)) : (opcode - 26) % 4);
      if (parameter == null) {
        throw new Unsupported();
      }
      stack.push(parameter);
      return opcode <= 25 ? 2 : 1;
    } else if (opcode >= 96 && opcode <= 115) { // iadd to drem
      Expression right = stack.pop();
      Expression left = stack.pop();
      // No conversion is on the stack, so the opcode says whether whole numbers are taken as such.
      Arithmetic result = Arithmetic.of(left, "+-*/%".charAt((opcode - 96) / 4), right);
      Unsupported.unless(opcode % 4 != 2 && (opcode % 4 < 2) == Encoding.isWhole(result.type()));
      stack.push(
          opcode % 4 == 1 ? new Arithmetic(left, result.operator(), right, Long.class) : result);
      return 1;
    } else if (opcode == 133 || opcode == 135) { // i2l and i2d, which lose nothing
      return 1;
    }
    int member = opcode >= 178 && opcode <= 185 ? code.getChar(at + 1) : 0;
    if (opcode == 178) { // getstatic
      stack.push(Scope.constant(method.ownerOf(member), method.nameOf(member)));
    } else if (opcode == 180 && stack.getFirst() instanceof Property owner) { // getfield
      stack.pop();
      stack.push(owner.then(method.ownerOf(member).getField(method.nameOf(member))));
    } else {
      Unsupported.unless(opcode == 182 || opcode == 184 || opcode == 185);
      invoke(method.method(member), stack);
    }
    return opcode == 185 ? 5 : 3;
  }

  private @Nullable Object literal(int opcode, int at) {
    return switch (opcode) {
      case 1 -> null;
      case 9, 10 -> Long.valueOf(opcode - 9L);
      case 11, 12, 13 -> Float.valueOf(opcode - 11f);
      case 14, 15 -> Double.valueOf(opcode - 14.0);
      case 16 -> Integer.valueOf(code.get(at + 1));
      case 17 -> Integer.valueOf(code.getShort(at + 1));
      case 18 -> method.literal(Byte.toUnsignedInt(code.get(at + 1)));
      case 19, 20 -> method.literal(code.getChar(at + 1));
      default -> Integer.valueOf(opcode - 3);
    };
  }

  private static void invoke(Method called, Deque<Expression> stack) {
    Expression[] arguments = new Expression[called.getParameterCount()];
    for (int i = arguments.length - 1; i >= 0; i--) {
      arguments[i] = stack.pop();
    }
    boolean isStatic = Modifier.isStatic(called.getModifiers());
    boolean boxes =
        isStatic
            && called.getName().equals("valueOf")
            && arguments.length == 1
            && called.getParameterTypes()[0].isPrimitive();
    if (boxes && called.getReturnType() == Boolean.class) {
      stack.push(asTest(arguments[0]));
    } else if (boxes && called.getReturnType() == arguments[0].type()) {
      stack.push(arguments[0]);
    } else {
      stack.push(Invocation.of(called, isStatic ? null : stack.pop(), List.of(arguments)));
    }
  }

  /** The JVM has 0 and 1 for false and true. */
  private static Expression asTest(Expression value) {
    return value instanceof Expression.Constant one && one.value() instanceof Integer number
        ? new Expression.Constant(number != 0)
        : value;
  }
}
