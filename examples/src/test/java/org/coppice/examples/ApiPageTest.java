package org.coppice.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.ClassPath;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.coppice.model.Stage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The API page names every modelling call, and its snippets compile with its imports. */
class ApiPageTest {
  private static final Path DOCS = Path.of(System.getProperty("coppice.root"), "docs");
  private static final Set<String> OF_EVERY_TYPE =
      Set.of("equals", "hashCode", "toString", "compareTo", "values", "valueOf");

  @Test
  void namesEveryModellingCall() throws IOException {
    String page = Files.readString(DOCS.resolve("api.md"));
    Set<String> calls = new TreeSet<>();
    for (ClassPath.ClassInfo info : ClassPath.from(Stage.class.getClassLoader()).getAllClasses()) {
      if (info.getPackageName().equals(Stage.class.getPackageName())
          && Modifier.isPublic(info.load().getModifiers())) {
        for (Method method : info.load().getDeclaredMethods()) {
          if (Modifier.isPublic(method.getModifiers())
              && !OF_EVERY_TYPE.contains(method.getName())) {
            calls.add(method.getName());
          }
        }
      }
    }
    assertThat(calls)
        .contains("addVariable")
        .filteredOn(call -> !Pattern.compile("[`.]" + call + "[`(]").matcher(page).find())
        .isEmpty();
  }

  @Test
  void theSnippetsCompile(@TempDir Path folder) throws IOException {
    List<String> snippets =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(
                Files.readString(DOCS.resolve("api.md"))
                    + Files.readString(DOCS.resolve("policies.md"))
                    + Files.readString(DOCS.resolve("plug-ins.md")))
            .results()
            .map(found -> found.group(1))
            .toList();
    Path source = folder.resolve("Page.java");
    Files.writeString(
        source,
        snippets.get(0)
            + "class Page { void all() throws Exception {\n"
            + String.join("", snippets.subList(1, snippets.size()))
            + "}}");
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int code =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                null,
                errors,
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString());
    assertThat(code).as("%s", errors).isZero();
  }
}
