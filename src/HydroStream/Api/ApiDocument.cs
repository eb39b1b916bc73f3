using System.ComponentModel;
using System.Reflection;
using HydroStream.Configuration;
using HydroStream.Forecasting.Formats;
using HydroStream.Reports;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace HydroStream.Api;

/// <summary>Completes the OpenAPI document. Reports parse their own parameters, so ASP.NET cannot list them.</summary>
internal static class ApiDocument
{
    public static IServiceCollection AddApiDocument(this IServiceCollection services) =>
        services.AddOpenApi("v1", options =>
            options
                .AddDocumentTransformer((document, _, _) => DescribeApi(document))
                .AddOperationTransformer((operation, context, _) => DescribeOperation(operation, context))
        );

    private static Task DescribeApi(OpenApiDocument document)
    {
        document.Info = new OpenApiInfo
        {
            Title = "HydroStream",
            Version = "1",
            Description = "Times are UTC. Errors are problem details (RFC 9457).",
        };
        document.AddComponent<IOpenApiSecurityScheme>(
            "token",
            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
        );
        var token = new OpenApiSecuritySchemeReference("token", document);
        document.Security = [new OpenApiSecurityRequirement { [token] = [] }];
        return Task.CompletedTask;
    }

    private static Task DescribeOperation(OpenApiOperation operation, OpenApiOperationTransformerContext context)
    {
        var report = context.Description.ActionDescriptor.EndpointMetadata.OfType<Report>().FirstOrDefault();
        if (report is not null)
        {
            DescribeReport(operation, report);
        }
        operation.Responses ??= [];
        operation.Responses["default"] = new OpenApiResponse
        {
            Description = "A refusal, whose `detail` names the cause.",
            Content = new Dictionary<string, OpenApiMediaType> { ["application/problem+json"] = new() },
        };
        return Task.CompletedTask;
    }

    private static void DescribeReport(OpenApiOperation operation, Report report)
    {
        operation.Parameters =
        [
            .. report.Parameters.Select(key =>
                Parameter(
                    key,
                    Query.Keys[key].PropertyType,
                    Query.Keys[key].GetCustomAttribute<DescriptionAttribute>()?.Description
                )
            ),
            Parameter("format", typeof(TableFormat), "Default: json."),
        ];
        var rows = new OpenApiSchema
        {
            Type = JsonSchemaType.Array,
            Items = new OpenApiSchema { Type = JsonSchemaType.Object },
        };
        operation.Responses ??= [];
        operation.Responses["200"] = new OpenApiResponse
        {
            Description = "Rows, streamed. The manual's page on queries lists their columns.",
            Content = Enum.GetValues<TableFormat>()
                .ToDictionary(TableWriter.MediaType, format => new OpenApiMediaType
                {
                    Schema = format == TableFormat.Json ? rows : null,
                }),
        };
    }

    private static OpenApiParameter Parameter(string name, Type type, string? description) =>
        new()
        {
            Name = name,
            In = ParameterLocation.Query,
            Description = description,
            Schema = Schema(Nullable.GetUnderlyingType(type) ?? type),
        };

    private static OpenApiSchema Schema(Type type) =>
        type switch
        {
            { IsEnum: true } => new()
            {
                Type = JsonSchemaType.String,
                Enum = [.. Enum.GetNames(type).Select(Naming.ToSnakeCase)],
            },
            { GenericTypeArguments: [var item] } => new() { Type = JsonSchemaType.Array, Items = Schema(item) },
            _ => new() { Type = ScalarType(type) },
        };

    private static JsonSchemaType ScalarType(Type type) =>
        Type.GetTypeCode(type) switch
        {
            TypeCode.Int32 => JsonSchemaType.Integer,
            TypeCode.Double => JsonSchemaType.Number,
            TypeCode.Boolean => JsonSchemaType.Boolean,
            _ => JsonSchemaType.String,
        };
}
