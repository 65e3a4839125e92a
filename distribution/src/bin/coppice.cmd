@echo off
rem Runs Coppice on the Java runtime in JAVA_HOME, or else on the PATH. JAVA_OPTS goes to the JVM.
setlocal DisableDelayedExpansion

set "java="
for %%j in (java.exe) do set "java=%%~$PATH:j"
if defined JAVA_HOME set "java=%JAVA_HOME:"=%\bin\java.exe"
if not exist "%java%" goto noJava

rem Standard output is for results, and the JVM's own log would go there.
set "options=--enable-native-access=ALL-UNNAMED -Xlog:disable -XX:+DisplayVMOutputToStderr"

rem The heap starts small and may grow to most of the memory. The rest is left for HiGHS.
set "chosen=. %JAVA_OPTS% %JDK_JAVA_OPTIONS% %JAVA_TOOL_OPTIONS% %_JAVA_OPTIONS% "
set "chosen=%chosen:"=%"
if "%chosen:GC =%"=="%chosen%" set "options=%options% -XX:+UseParallelGC"
set "rest=%chosen:-Xm=%"
set "rest=%rest:HeapSize=%"
set "rest=%rest:NewSize=%"
set "rest=%rest::MaxRAM=%"
if "%rest%"=="%chosen%" set "options=%options% -Xms256m -Xmn128m -XX:MaxRAMPercentage=70"

rem The time goes into native code, and the optimising compiler would only take a core away from it.
if "%chosen:Tiered=%"=="%chosen%" set "options=%options% -XX:TieredStopAtLevel=1"

"%java%" %options% %JAVA_OPTS% -cp "%~dp0..\lib\*" org.coppice.cli.Main %*
exit /b %ERRORLEVEL%

:noJava
echo coppice: cannot find java.exe; install Java 17 or later, or set JAVA_HOME 1>&2
exit /b 1
