@echo off
rem The hikobae command, on the Python in this folder and whatever other Python the PC has.
setlocal
set "PATH=%~dp0;%~dp0Library\bin;%PATH%"
set PYTHONHOME=
set PYTHONPATH=
set PYTHONNOUSERSITE=1
"%~dp0python.exe" -P -m hikobae %*
exit /b %errorlevel%
