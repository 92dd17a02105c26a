package org.chainfold.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.linalg.Internal;
import org.chainfold.scheduler.TimeLimit;
import picocli.CommandLine;

/** The entry point: turns every outcome of a command into a message and an exit code. */
@Internal
public final class Main {
  static final int BUG = 1;
  static final int BAD_INPUT = 2;
  static final int NOT_CERTIFIED = 3;
  private static final int INTERRUPTED = 130;

  private Main() {}

  /** Runs a command and exits with its code. */
  public static void main(String[] arguments) {
    System.exit(run(arguments, writer(FileDescriptor.out), writer(FileDescriptor.err)));
  }

  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(
        new OutputStreamWriter(new FileOutputStream(descriptor), StandardCharsets.UTF_8));
  }

  static int run(String[] arguments, PrintWriter out, PrintWriter err) {
    Console console = new Console(out, err, List.of(arguments));
    CommandLine line = RootCommand.commandLine(console);
    line.setOut(out).setErr(err);
    line.setParameterExceptionHandler((fault, given) -> usageFault(fault, console));
    line.setExecutionExceptionHandler(
        (fault, command, parsed) -> fault(withHint(fault, command), console));
    int code;
    try {
      code = line.execute(arguments);
    } catch (OutOfMemoryError | StackOverflowError full) {
      code = fault(full, console);
    }
    if (out.checkError() && code == 0) {
      console.error(
          "the result could not be written to standard output; is the disk full, or the pipe"
              + " closed?");
      code = BAD_INPUT;
    }
    err.flush();
    console.interrupt.close();
    return code;
  }

  private static Exception withHint(Exception fault, CommandLine command) {
    return fault instanceof InputException input && input.isTooLarge()
        ? new InputException(input.getMessage() + Hints.tooLarge(command.getParseResult()))
        : fault;
  }

  private static int usageFault(CommandLine.ParameterException fault, Console console) {
    String message = String.valueOf(fault.getMessage());
    if (fault instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      message += Spelling.suggestion(unmatched.getUnmatched().get(0), fault.getCommandLine());
    }
    String command = fault.getCommandLine().getCommandSpec().qualifiedName();
    console.error(message + "\nSee '" + command + " --help'.");
    return BAD_INPUT;
  }

  private static int fault(Throwable fault, Console console) {
    if (fault instanceof InputException) {
      console.error(String.valueOf(fault.getMessage()));
      return BAD_INPUT;
    } else if (fault instanceof TimeLimit.Reached) {
      console.line("Warning: " + fault.getMessage() + "; give it more time");
      return NOT_CERTIFIED;
    } else if (fault instanceof CancellationException) {
      console.error("interrupted");
      return INTERRUPTED;
    } else if (fault instanceof OutOfMemoryError || fault.getCause() instanceof OutOfMemoryError) {
      console.error(
          "the heap of "
              + Numbers.bytes((double) Runtime.getRuntime().maxMemory())
              + " is too small for this; raise it with JAVA_OPTS=-Xmx<size>");
      return BAD_INPUT;
    }
    StackTraceElement[] trace = fault.getStackTrace();
    console.error(
        "this is a bug in chainfold; please report it with the command and the model: "
            + fault
            + (trace.length > 0 ? " in " + trace[0] : ""));
    return BUG;
  }
}
