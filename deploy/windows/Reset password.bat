@echo off
rem Opens the page on which the owner of the library's folder sets a new password.
call "%~dp0Hikobae.bat" --reset-password
