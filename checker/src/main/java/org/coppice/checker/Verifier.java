package org.coppice.checker;

import java.nio.file.Path;
import org.coppice.io.InputException;
import org.coppice.model.StochasticProgram;

/**
 * Checks a certificate against a program, in outward-rounded arithmetic and without a solver.
 *
 * <p>Nothing in the certificate is trusted. Multipliers that are wrong, or meant for another
 * program, prove a weaker bound or none.
 *
 * <pre>{@code
 * Verdict verdict = Verifier.verify(program, Path.of("run.certificate"));
 * boolean proved = verdict.status() == Status.OPTIMAL && verdict.assumedBox().isEmpty();
 * }</pre>
 */
public final class Verifier {
  private Verifier() {}

  /** Checks a certificate with {@link VerifyOptions#defaults}. */
  public static Verdict verify(StochasticProgram program, Path certificate) {
    return verify(program, certificate, VerifyOptions.defaults());
  }

  /**
   * Checks a certificate, which may be gzipped.
   *
   * @throws InputException if the file cannot be read, is malformed, or refers to what the program
   *     does not have
   * @throws IllegalArgumentException if the program has a cycle, integers, a continuous
   *     distribution, or a risk measure other than mean-CVaR and the worst case
   */
  public static Verdict verify(StochasticProgram program, Path certificate, VerifyOptions options) {
    Model model = new Model(program);
    Domain domain = new Domain(program, model.templates, options.box());
    Evidence evidence = CertificateReader.read(certificate, model, domain);
    return new Judge(program.sense(), options, evidence, domain).verdict();
  }
}
