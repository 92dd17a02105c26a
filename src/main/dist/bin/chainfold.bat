@echo off
rem Starts chainfold with the JVM options that make it fast. JAVA_HOME and JAVA_OPTS are honoured.
setlocal
for %%H in ("%~dp0..") do set "CHAINFOLD_HOME=%%~fH"
for %%J in ("%CHAINFOLD_HOME%\chainfold-*.jar") do set "JAR=%%~fJ"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -XX:MaxRAMPercentage=75 ^
  "-Dchainfold.home=%CHAINFOLD_HOME%" %JAVA_OPTS% -jar "%JAR%" %*
exit /b %ERRORLEVEL%
