package org.coppice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulateCommandTest {
  private static final Path HEATING = Run.TEST_DATA.resolve("smps/heating");

  @TempDir Path folder;

  @Test
  void aSavedPolicyRunsOnFreshPaths() throws IOException {
    Path policy = folder.resolve("heating.policy");
    Path csv = folder.resolve("paths.csv");
    Path report = folder.resolve("paths.html");
    Run.of("solve", HEATING, "--save-policy", policy).exits(0);
    Run run =
        Run.of("simulate", HEATING, "--policy", policy, "--out", csv, "--report", report, "--json");
    JsonNode json = run.exits(0).json();
    double halfWidth =
        json.at("/confidence_interval/1").doubleValue() - json.get("mean").doubleValue();
    assertThat(json.get("mean").doubleValue()).isCloseTo(93, within(2 * halfWidth));
    assertThat(halfWidth).isBetween(0.1, 5.0);
    assertThat(run.err()).doesNotContain("Pass");
    assertThat(totals(csv)).hasSize(1000);
    assertThat(totals(csv).stream().mapToDouble(total -> total).average().orElseThrow())
        .isCloseTo(json.get("mean").doubleValue(), within(1e-9));
    assertThat(Jsoup.parse(report).select("figcaption").eachText()).contains("BUY*");
  }

  @Test
  void aDamagedOrForeignPolicyIsRefused() throws IOException {
    Path policy = folder.resolve("heating.policy");
    Run.of("solve", HEATING, "--save-policy", policy).exits(0);
    Path news = Newsvendor.PLAIN.in(folder);
    Run.of("simulate", news, "--policy", policy).isRefused("heating.policy", "another");
    Run.of("solve", news, "--resume", policy).isRefused("heating.policy", "another");
    byte[] bytes = Files.readAllBytes(policy);
    bytes[bytes.length / 2] ^= 1;
    Files.write(policy, bytes);
    Run.of("solve", HEATING, "--resume", policy).isRefused("heating.policy", "damaged");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "path,stage,rhs:DEMAND\na,2,11.5\nb,2,14\n",
        "sep=;\npath;stage;rhs:DEMAND\na;2;11,5\nb;2;14\n",
        "Demand, by path\n\n,path,,stage,note,rhs:DEMAND,\n0,a,,2,calm,11.5\n1,b,,2,,14,\n",
        "\uFEFFPath;Stage;RHS:DEMAND;\r\na;1;;\r\nb;1;;\r\na;2;11,5;\r\nb;2;1,4E+01;\r\n;;;\r\n",
        "stage\tpath\tlabel\trhs:DEMAND\n2\t\"a\"\t\t 11.5\n\n2\tb\t#2"
      })
  void givenPathsMayBeOutOfSample(String text) throws IOException {
    Path csv = folder.resolve("out.csv");
    Run run = given(Newsvendor.PLAIN.in(folder), text, "--out", csv, "--variable", "S*", "--json");
    assertThat(run.exits(0).json().has("confidence_interval")).isFalse();
    assertThat(totals(csv))
        .satisfiesExactly(
            a -> assertThat(a).isCloseTo(14 - 23, within(1e-4)),
            b -> assertThat(b).isCloseTo(14 - 28, within(1e-4)));
    assertThat(Csv.read(csv).stream().map(row -> row.get("name")))
        .contains("SELL")
        .doesNotContain("BUY");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          path,stage | no path
          path,rhs:DEMAND/a,3 | given.csv:1: the header
          path,stage,rhs:DEMNAD/a,2,3 | rhs:DEMAND
          path,stage,rhs:DEMAND/a,2,3/b,2,NaN | given.csv:3: rhs:DEMAND is 'NaN'
          path,stage,rhs:DEMAND/a,2,3,5 | given.csv:2: the row has more cells
          path,stage,rhs:DEMAND/a,2,3//b,2 | given.csv:4: there is no value for rhs:DEMAND
          sep=,/path,stage,rhs:DEMAND/a,2,x | given.csv:3: rhs:DEMAND is 'x'
          path,stage,rhs:DEMAND/a,1,3 | not random in stage 1
          path,stage,rhs:DEMAND/a,2,3/a,2,4 | already reached the last stage
          path,stage,rhs:DEMAND/,2,3 | has no name
          path,stage/a,1 | lacks stage 2
          path,stage,label/a,2,#3 | no outcome #3
          path,stage,label/a,2,NIGHT | must be one of
          path,stage/a,"2 | closing quote
          """)
  void badPathsAreNamedBeforeTraining(String lines, String words) throws IOException {
    Run run = given(Newsvendor.PLAIN.in(folder), lines.replace('/', '\n'));
    run.isRefused(words);
    assertThat(run.err()).doesNotContain("Pass");
  }

  @Test
  void aPathOnWhichThePolicyFailsIsNotHidden() throws IOException {
    Path news = Newsvendor.PLAIN.with(" L DEMAND", " E DEMAND").in(folder);
    Run run = given(news, "path,stage,rhs:DEMAND\ncalm,2,9\nrush,2,15", "--json").exits(3);
    assertThat(run.json().get("failed_paths")).hasToString("[\"rush\"]");
    assertThat(run.json().get("mean").isNull()).isTrue();
    assertThat(run.err()).contains("On path rush");
  }

  /** One sampled outcome is met exactly, so only fresh outcomes can make the total vary. */
  @Test
  void aPolicyFromSampledOutcomesMeetsFreshOnes() throws IOException {
    Path news = Newsvendor.UNIFORM.in(folder);
    JsonNode json = Run.with("--outcomes 1 --json", "simulate", news).exits(0).json();
    assertThat(json.at("/quantiles/5").doubleValue())
        .isLessThan(json.at("/quantiles/95").doubleValue());
  }

  @Test
  void validationScenariosGoToTheResultFile() throws IOException {
    Path result = folder.resolve("result.json");
    Path problem = Run.TEST_DATA.resolve("sof/bakery.sof.json");
    JsonNode summary =
        Run.of("simulate", problem, "--validation", result, "--json").exits(0).json();
    JsonNode scenarios = new ObjectMapper().readTree(result.toFile()).get("scenarios");
    assertThat(scenarios)
        .hasSameSizeAs(new ObjectMapper().readTree(problem.toFile()).get("validation_scenarios"));
    double sum =
        scenarios.findValues("objective").stream().mapToDouble(JsonNode::doubleValue).sum();
    assertThat(sum / scenarios.size()).isCloseTo(summary.get("mean").doubleValue(), within(1e-6));
    Run.of("simulate", HEATING, "--validation", result).isRefused("StochOptFormat");
    // With 10 customers a loaf more clears at 0.5, and a customer more pays 5 for it instead.
    JsonNode duals = scenarios.at("/1/1/dual");
    assertThat(duals.get("customers").doubleValue()).isCloseTo(-4.5, within(1e-9));
    assertThat(duals.get("loaves.in").doubleValue()).isCloseTo(-0.5, within(1e-9));
  }

  @Test
  void randomVariablesAreKnownByName() throws IOException {
    Path bakery = Run.TEST_DATA.resolve("sof/bakery.sof.json");
    Run run = given(bakery, "path,stage,demand\nmonday,2,35\n", "--json");
    assertThat(run.exits(0).json().get("mean").doubleValue()).isCloseTo(82.5, within(1e-6));
    given(bakery, "path,stage,demnad\nmonday,2,35\n")
        .isRefused("ignoring demnad", "no value for demand");
  }

  @Test
  void onlyAWorkshopRunsInContinuousTime() throws IOException {
    Path csv = folder.resolve("runs.csv");
    Run run =
        Run.with(
            "--periods 3 --continuous --paths 20 --json",
            "simulate",
            Run.TWO_MACHINE,
            "--out",
            csv);
    double total = Csv.read(csv).stream().mapToDouble(row -> Csv.number(row, "cost")).sum();
    assertThat(run.exits(0).json().get("mean").doubleValue()).isCloseTo(total / 20, within(1e-6));
    Run.of("simulate", HEATING, "--continuous").isRefused("workshop");
  }

  private Run given(Path problem, String text, Object... more) throws IOException {
    Path file = Files.writeString(folder.resolve("given.csv"), text);
    return Run.of(
        Stream.concat(Stream.of("simulate", problem, "--given", file), Stream.of(more)).toArray());
  }

  private static List<Double> totals(Path csv) throws IOException {
    return Csv.read(csv).stream()
        .filter(row -> row.get("kind").equals("total"))
        .map(row -> Csv.number(row, "value"))
        .toList();
  }
}
