using System.Runtime.InteropServices;
using FpnCompiler.Cli;

HeapLimit.Enforce();
ParentWatch.Start();
WarmUp.StartFor(args);
using PosixSignalRegistration interrupt = Interruption.CleanUpOn(PosixSignal.SIGINT);
using PosixSignalRegistration terminate = Interruption.CleanUpOn(PosixSignal.SIGTERM);
using PosixSignalRegistration hangUp = Interruption.CleanUpOn(PosixSignal.SIGHUP);
return App.Run(args, Console.Out, Console.Error);
